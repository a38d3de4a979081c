namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>How a mask was made, in words for the report.</summary>
internal readonly record struct ThresholdChoice(string Method, bool WasMask = false)
{
    public static ThresholdChoice Mask { get; } = new("already a mask", WasMask: true);
}

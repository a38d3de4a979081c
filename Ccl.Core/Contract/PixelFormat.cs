namespace Ccl.Core.Contract;

/// <summary>What one pixel holds. <paramref name="Depth"/> is OpenCV's number for the type of a channel.</summary>
internal readonly record struct PixelFormat(int Depth, int Channels)
{
    public const int Byte = 0, SByte = 1, UInt16 = 2, Int16 = 3, Int32 = 4, Single = 5, Double = 6, Half = 7;

    private static readonly string[] DepthNames =
        ["8U", "8S", "16U", "16S", "32S", "32F", "64F", "16F", "16BF", "Bool", "64U", "64S", "32U"];

    /// <summary>In bytes.</summary>
    public int PixelSize => Channels * Depth switch
    {
        Byte or SByte => 1,
        UInt16 or Int16 or Half => 2,
        Double => 8,
        _ => 4,
    };

    public override string ToString() => $"CV_{DepthNames.ElementAtOrDefault(Depth) ?? "?"}C{Channels}";
}

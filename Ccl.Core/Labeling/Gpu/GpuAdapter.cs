namespace Ccl.Core.Labeling.Gpu;

/// <summary>A GPU that a graphics API lists. Nothing is created on it until it is opened.</summary>
internal sealed record GpuAdapter(string Name, bool IsHardware, Func<IGpuDevice> Open)
{
    /// <summary>What Windows calls the adapter, which is the same in every graphics API.</summary>
    public long? Luid { get; init; }
}

/// <summary>
/// What one graphics API offers: its adapters with the best first, or the reason that there are none.
/// </summary>
internal sealed record AdapterList(IReadOnlyList<GpuAdapter> Adapters, string? WhyEmpty = null)
{
    public static AdapterList Nothing(string reason) => new([], reason);
}

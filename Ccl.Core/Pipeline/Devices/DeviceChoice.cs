namespace Ccl.Core.Pipeline.Devices;

/// <summary>The GPUs that a labeler tries, in order, before the CPU.</summary>
/// <param name="Gpus">Each is looked for only when those before it are absent or have failed.</param>
/// <param name="IsNamed">
/// Whether the caller chose, in which case every size goes to it, and a fault is theirs to hear of.
/// </param>
internal sealed record DeviceChoice(IReadOnlyList<Func<Device?>> Gpus, bool IsNamed)
{
    /// <summary>Whether the order gives way to a tuner.</summary>
    public bool IsTimed { get; init; }

    public Func<HostStages>? CreateStages { get; init; }

    public static DeviceChoice Named(Device device) => new(device.Open is null ? [] : [() => device], IsNamed: true);
}

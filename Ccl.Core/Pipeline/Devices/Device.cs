using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>A GPU, a software adapter, or the CPU. A binding knows it by its id, for the life of the process.</summary>
internal sealed class Device
{
    private static readonly List<Device> Known = [];

    private string? name;

    public Device(
        CclBackend backend, string? name, bool isHardware, Func<IGpuDevice>? open = null, AdapterHealth? health = null)
    {
        this.name = name;
        Backend = backend;
        IsHardware = isHardware;
        Open = open;
        if (open is not null)
        {
            Health = health ?? new AdapterHealth();
            Checks = new CheckRecord(Health);
        }

        lock (Known)
        {
            Id = Known.Count;
            Known.Add(this);
        }
    }

    /// <summary>Made before any other, so its id is <see cref="DeviceFacts.CpuId"/>.</summary>
    public static Device Cpu { get; } = new(CclBackend.Cpu, name: null, isHardware: true);

    public int Id { get; }

    public CclBackend Backend { get; }

    public string Name => name ??= DeviceCatalog.CpuName;

    public bool IsHardware { get; }

    /// <summary>Opens a GPU; null for the CPU.</summary>
    public Func<IGpuDevice>? Open { get; }

    /// <summary>A GPU's, shared with the same adapter in the other graphics API.</summary>
    public AdapterHealth Health { get; } = null!;

    /// <summary>A GPU's known-answer checks.</summary>
    public CheckRecord Checks { get; } = null!;

    public static Device WithId(int id)
    {
        lock (Known)
        {
            return Known[id];
        }
    }

    public override string ToString() => $"{Backend}: {Name}{(IsHardware ? "" : " (software)")}";
}

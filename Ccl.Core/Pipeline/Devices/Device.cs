using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>A GPU, a software adapter, or the CPU. A binding knows it by its id, for the life of the process.</summary>
internal sealed class Device
{
    private static readonly List<Device> Known = [];

    private string? name;

    public Device(CclBackend backend, string? name, bool isHardware, Func<IGpuDevice>? open = null)
    {
        this.name = name;
        Backend = backend;
        IsHardware = isHardware;
        Open = open;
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

    public static Device WithId(int id)
    {
        lock (Known)
        {
            return Known[id];
        }
    }

    public override string ToString() => $"{Backend}: {Name}{(IsHardware ? "" : " (software)")}";
}

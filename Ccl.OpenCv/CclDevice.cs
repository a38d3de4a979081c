using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;

namespace Ccl.OpenCv;

/// <summary>A GPU, a software adapter, or the CPU.</summary>
public sealed unsafe class CclDevice
{
    private static readonly object Gate = new();

    // By id. It is replaced, never resized, so it can be read with no lock.
    private static volatile CclDevice?[] known = [];

    private string? name;

    private CclDevice(int id)
    {
        var facts = new DeviceFacts { Id = Id = id };
        EngineLink.Devices.Call(Verb.DescribeDevice, &facts, null);
        Backend = (CclBackend)facts.Backend;
        IsHardware = facts.IsHardware;
    }

    /// <summary>
    /// Every device on this machine: DirectX, Vulkan, then the CPU, each with its best first. Found once for the
    /// process.
    /// </summary>
    public static IReadOnlyList<CclDevice> All => ListAll();

    /// <summary>The device that <see cref="GpuCv2"/> and the <see cref="MatExtensions"/> try first.</summary>
    /// <exception cref="CclDeviceException"><c>CCL_BACKEND</c> names a back end that is unknown or missing.</exception>
    public static CclDevice Default => ComponentLabeler.Shared.Device;

    /// <summary>
    /// The back end that drives this device; never <see cref="CclBackend.Auto"/> or <see cref="CclBackend.Fastest"/>.
    /// </summary>
    public CclBackend Backend { get; }

    /// <summary>The name that the driver gives, or for the CPU its architecture and vector width.</summary>
    public string Name => name ??= EngineLink.Devices.AskText(Verb.NameDevice, Id)!;

    /// <summary>
    /// False for an adapter that imitates a GPU in software, such as WARP or lavapipe. True for a real GPU and for the
    /// CPU back end.
    /// </summary>
    public bool IsHardware { get; }

    /// <summary>What the engine knows it by.</summary>
    internal int Id { get; }

    /// <summary>Says why a back end has no device here, and what to install.</summary>
    /// <param name="backend">The back end to ask about.</param>
    /// <returns>The reason, or null if it has a device.</returns>
    public static string? WhyUnavailable(CclBackend backend) =>
        EngineLink.Devices.AskText(Verb.ExplainAbsence, (int)backend);

    /// <summary>The back end and the name, with a note if the device is a software adapter.</summary>
    public override string ToString() => $"{Backend}: {Name}{(IsHardware ? "" : " (software)")}";

    /// <summary>Always the same object for one device.</summary>
    internal static CclDevice WithId(int id) =>
        known is var all && id < all.Length && all[id] is { } device ? device : Add(id);

    private static CclDevice Add(int id)
    {
        lock (Gate)
        {
            CclDevice?[] all = known;
            Array.Resize(ref all, Math.Max(all.Length, id + 1));
            CclDevice device = all[id] ??= new CclDevice(id);
            known = all;
            return device;
        }
    }

    private static List<CclDevice> ListAll()
    {
        var receiver = new ListReceiver();
        EngineLink.Devices.Call(Verb.ListDevices, null, receiver);
        return receiver.Ids.ConvertAll(WithId);
    }

    private sealed class ListReceiver : IEndpoint
    {
        public List<int> Ids { get; } = [];

        public void Call(Verb verb, void* arguments, IEndpoint? caller) => Ids.Add(*(int*)arguments);
    }
}

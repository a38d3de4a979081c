using System.ComponentModel;
using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Sharing;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>Lists the DirectX 12 adapters: the fastest first and WARP last, as ComputeSharp gives them.</summary>
[SupportedOSPlatform("windows6.2")]
internal static class DirectXAdapters
{
    // Once for the process, as ComputeSharp's devices are: a second list would put a second lock on each.
    private static readonly Lazy<AdapterList> All = new(List);

    public static AdapterList Find() => All.Value;

    private static AdapterList List()
    {
        List<GpuAdapter> adapters = [];
        try
        {
            // Turning each adapter down lists them all without creating a device on any.
            _ = GraphicsDevice.QueryDevices(info =>
            {
                var shared = new SharedAdapter(new DirectXAdapter(info).Open, BufferQuota.DirectX);
                adapters.Add(new GpuAdapter(info.Name, info.IsHardwareAccelerated, shared.Lease));
                return false;
            }).Any();
        }
        catch (Win32Exception) when (adapters.Count > 0)
        {
            // ComputeSharp throws where there is no WARP, as under Wine. The adapters before it are sound.
        }

        return adapters.Count > 0
            ? new AdapterList(adapters)
            : AdapterList.Nothing("No DirectX 12 adapter was found. Install your GPU's current driver.");
    }
}

using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Gpu.DirectX;

/// <summary>Lists the DirectX 12 adapters: the fastest first and WARP last, as ComputeSharp gives them.</summary>
[SupportedOSPlatform("windows6.2")]
internal static class DirectXAdapters
{
    public static AdapterList Find()
    {
        List<GpuAdapter> devices = [];

        // Turning each adapter down lists them all without creating a device on any.
        _ = GraphicsDevice.QueryDevices(adapter =>
        {
            devices.Add(new GpuAdapter(adapter.Name, adapter.IsHardwareAccelerated, () => DirectXDevice.Open(adapter)));
            return false;
        }).Any();
        return devices.Count > 0 ? new AdapterList(devices) : AdapterList.Nothing("No DirectX 12 adapter was found. Install your GPU's current driver.");
    }
}

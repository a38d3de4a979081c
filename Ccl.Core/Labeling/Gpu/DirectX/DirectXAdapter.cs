using System.Collections.Concurrent;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Sharing;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>One DirectX 12 adapter, which it finds again after a reset or a driver update.</summary>
[SupportedOSPlatform("windows6.2")]
internal sealed class DirectXAdapter
{
    private static readonly ConcurrentDictionary<Luid, DirectXAdapter> Owners = [];

    private readonly string name;

    private DirectXAdapter(GraphicsDeviceInfo info)
    {
        name = info.Name;
        Owners[info.Luid] = this;
    }

    /// <summary>The fastest first and WARP last, as ComputeSharp gives them. Call it once for the process.</summary>
    public static AdapterList FindAll() => List() is { Count: > 0 } found
        ? new AdapterList([.. found.Select(Share)])
        : AdapterList.Nothing("No DirectX 12 adapter was found. Install your GPU's current driver.");

    private static List<GraphicsDeviceInfo> List()
    {
        List<GraphicsDeviceInfo> found = [];
        try
        {
            // Turning each adapter down lists them all without creating a device on any.
            _ = GraphicsDevice.QueryDevices(info =>
            {
                found.Add(info);
                return false;
            }).Any();
        }
        catch (Win32Exception) when (found.Count > 0)
        {
            // ComputeSharp throws where there is no WARP, as under Wine. The adapters before it are sound.
        }

        return found;
    }

    private static GpuAdapter Share(GraphicsDeviceInfo info)
    {
        var shared = new SharedAdapter(new DirectXAdapter(info).Open, BufferQuota.DirectX) { StaysOpen = true };
        return new GpuAdapter(info.Name, info.IsHardwareAccelerated, shared.Lease) { Luid = LuidOf(info) };
    }

    private static long LuidOf(GraphicsDeviceInfo info) => Unsafe.BitCast<Luid, long>(info.Luid);

    private static InvalidOperationException Unusable() =>
        new("It is gone, is still being reset, or does not support shader model 6.0.");

    private DirectXDevice Open(Action reportLoss)
    {
        nint native = 0;
        try
        {
            if (!ComputeSharpInternals.AreKnown)
            {
                GraphicsDevice cached = GraphicsDevice.QueryDevices(IsThis).FirstOrDefault() ?? throw Unusable();
                return DirectXDevice.Borrow(cached, reportLoss);
            }

            GraphicsDeviceInfo info = List().FindAll(IsThis) is [var first, ..] ? first : throw Unusable();
            native = Direct3D.CreateDevice(LuidOf(info), info.IsHardwareAccelerated);
            return Direct3D.HasShaderModel6(native) ? DirectXDevice.Create(native, name, reportLoss) : throw Unusable();
        }
        catch (Exception exception)
        {
            throw DirectXDevice.Fault(exception, native == 0 ? 0 : Direct3D.RemovedReason(native));
        }
        finally
        {
            Direct3D.Release(native);
        }
    }

    // A driver update gives the adapter a new identifier. Of two cards with one name, each must find its own.
    private bool IsThis(GraphicsDeviceInfo info) => info.Name == name && Owners.GetOrAdd(info.Luid, this) == this;
}

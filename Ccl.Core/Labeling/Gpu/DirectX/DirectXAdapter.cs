using System.Collections.Concurrent;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>Gets ComputeSharp's device for one adapter, and gets it again after a reset or a driver update.</summary>
[SupportedOSPlatform("windows6.2")]
internal sealed class DirectXAdapter
{
    private static readonly ConcurrentDictionary<Luid, DirectXAdapter> Owners = [];

    private readonly string name;
    private GraphicsDevice? last;

    public DirectXAdapter(GraphicsDeviceInfo info)
    {
        name = info.Name;
        Owners[info.Luid] = this;
    }

    public IGpuDevice Open(Action reportLoss)
    {
        try
        {
            // ComputeSharp keeps a device that was lost while no labeler was open, and makes no new one until that is disposed.
            last?.DisposeIfLost();
            last = GraphicsDevice.QueryDevices(IsThis).FirstOrDefault()
                ?? throw new InvalidOperationException("It is gone, is still being reset, or does not support shader model 6.0.");
            return new DirectXDevice(last, reportLoss);
        }
        catch (Exception exception)
        {
            throw DirectXDevice.Fault(exception);
        }
    }

    // A driver update gives the adapter a new identifier. Of two cards with one name, each must find its own.
    private bool IsThis(GraphicsDeviceInfo info) => info.Name == name && Owners.GetOrAdd(info.Luid, this) == this;
}

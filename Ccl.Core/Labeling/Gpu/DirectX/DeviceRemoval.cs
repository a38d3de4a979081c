using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using ComputeSharp;
using ComputeSharp.Interop;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>
/// Asks Direct3D whether a device is lost. A loss ends every wait as if the work were done, and ComputeSharp's event comes later.
/// </summary>
[SupportedOSPlatform("windows6.2")]
internal static unsafe class DeviceRemoval
{
    private const int GetDeviceRemovedReasonSlot = 37;
    private const int WatcherMilliseconds = 100;

    public static void ThrowIfLost(this GraphicsDevice device) => Marshal.ThrowExceptionForHR(RemovedReason(device), errorInfo: -1);

    /// <summary>The host program may share the device, so a sound one is never disposed.</summary>
    public static void DisposeIfLost(this GraphicsDevice device)
    {
        try
        {
            if (RemovedReason(device) < 0)
            {
                // The loss also wakes ComputeSharp's watcher. Disposing while that runs frees its GC handle twice.
                Thread.Sleep(WatcherMilliseconds);
                device.Dispose();
            }
        }
        catch (ObjectDisposedException)
        {
            // It has been disposed already, by the host program or by us.
        }
    }

    private static int RemovedReason(GraphicsDevice device)
    {
        Guid id3D12Device = new(0x189819F1, 0x1DB6, 0x4B57, 0xBE, 0x54, 0x18, 0x21, 0x33, 0x9B, 0x85, 0xF7);
        void*** native;
        InteropServices.GetID3D12Device(device, &id3D12Device, (void**)&native);
        int reason = ((delegate* unmanaged[MemberFunction]<void*, int>)(*native)[GetDeviceRemovedReasonSlot])(native);
        Marshal.Release((nint)native);
        return reason;
    }
}

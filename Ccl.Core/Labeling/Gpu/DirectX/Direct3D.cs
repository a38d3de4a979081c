using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using ComputeSharp;
using ComputeSharp.Interop;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>The few calls to DXGI and Direct3D 12 that ComputeSharp does not make for us.</summary>
[SupportedOSPlatform("windows6.2")]
internal static unsafe class Direct3D
{
    public const int ComputeList = 2, CopyList = 3;

    private const int FeatureLevel11 = 0xB000, ShaderModelFeature = 7, ShaderModel6 = 0x60;

    // Places in the method tables of the factory, the device, the command list, the queue and the fence.
    private const int EnumAdapterByLuid = 26, EnumWarpAdapter = 27;
    private const int CreateCommandAllocator = 9, CreateCommandList = 12, CheckFeatureSupport = 13;
    private const int CreateFence = 36, GetDeviceRemovedReason = 37;
    private const int CloseList = 9, Signal = 14, SetEventOnCompletion = 9;

    private static readonly Guid IDXGIFactory4 = new("1BC6EA02-EF36-464F-BF0C-21CA39E5168A");
    private static readonly Guid IDXGIAdapter1 = new("29038F61-3839-4626-91FD-086879011A05");
    private static readonly Guid ID3D12Device = new("189819F1-1DB6-4B57-BE54-1821339B85F7");
    private static readonly Guid ID3D12Fence = new("0A753DCF-C4D8-4B91-ADF6-BE5A60D95A76");
    private static readonly Guid ID3D12CommandAllocator = new("6102DEE4-AF59-4B09-B999-B44D73F09B24");
    private static readonly Guid ID3D12GraphicsCommandList = new("5B160D0F-AC1B-4185-8BA8-B3AE42A5A455");

    /// <summary>The caller releases the device.</summary>
    public static nint CreateDevice(long luid, bool isHardware)
    {
        Guid factoryId = IDXGIFactory4, adapterId = IDXGIAdapter1, deviceId = ID3D12Device;
        nint factory = 0, adapter = 0, device = 0;
        try
        {
            Check(CreateDXGIFactory2(0, &factoryId, &factory));
            Check(isHardware
                ? ((delegate* unmanaged[MemberFunction]<nint, long, Guid*, nint*, int>)
                    Method(factory, EnumAdapterByLuid))(factory, luid, &adapterId, &adapter)
                : ((delegate* unmanaged[MemberFunction]<nint, Guid*, nint*, int>)
                    Method(factory, EnumWarpAdapter))(factory, &adapterId, &adapter));
            Check(D3D12CreateDevice(adapter, FeatureLevel11, &deviceId, &device));
            return device;
        }
        finally
        {
            Release(adapter);
            Release(factory);
        }
    }

    public static bool HasShaderModel6(nint device)
    {
        int model = ShaderModel6;
        Check(((delegate* unmanaged[MemberFunction]<nint, int, int*, int, int>)
            Method(device, CheckFeatureSupport))(device, ShaderModelFeature, &model, sizeof(int)));
        return model == ShaderModel6;
    }

    public static nint CreateAllocator(nint device, int type)
    {
        Guid id = ID3D12CommandAllocator;
        nint allocator;
        Check(((delegate* unmanaged[MemberFunction]<nint, int, Guid*, nint*, int>)
            Method(device, CreateCommandAllocator))(device, type, &id, &allocator));
        return allocator;
    }

    public static nint CreateList(nint device, int type, nint allocator)
    {
        Guid id = ID3D12GraphicsCommandList;
        nint list;
        Check(((delegate* unmanaged[MemberFunction]<nint, uint, int, nint, nint, Guid*, nint*, int>)
            Method(device, CreateCommandList))(device, 0, type, allocator, 0, &id, &list));
        return list;
    }

    public static void Close(nint list) =>
        Check(((delegate* unmanaged[MemberFunction]<nint, int>)Method(list, CloseList))(list));

    /// <summary>Waits for all that a queue has been given. Returns false if it could not.</summary>
    public static bool TryWaitUntilIdle(nint device, nint queue)
    {
        Guid id = ID3D12Fence;
        nint fence = 0;
        bool isIdle =
            ((delegate* unmanaged[MemberFunction]<nint, ulong, int, Guid*, nint*, int>)
                Method(device, CreateFence))(device, 0, 0, &id, &fence) >= 0
            && ((delegate* unmanaged[MemberFunction]<nint, nint, ulong, int>)
                Method(queue, Signal))(queue, fence, 1) >= 0
            && ((delegate* unmanaged[MemberFunction]<nint, ulong, nint, int>)
                Method(fence, SetEventOnCompletion))(fence, 1, 0) >= 0;
        Release(fence);
        return isIdle;
    }

    /// <summary>Negative if the device is lost.</summary>
    public static int RemovedReason(GraphicsDevice device)
    {
        Guid id = ID3D12Device;
        nint native;
        InteropServices.GetID3D12Device(device, &id, (void**)&native);
        int reason = RemovedReason(native);
        Release(native);
        return reason;
    }

    public static int RemovedReason(nint device) =>
        ((delegate* unmanaged[MemberFunction]<nint, int>)Method(device, GetDeviceRemovedReason))(device);

    /// <summary>Returns how many references are left.</summary>
    public static int Release(nint instance) => instance == 0 ? 0 : Marshal.Release(instance);

    /// <summary>Throws what ComputeSharp does for a call of its own.</summary>
    public static void Check(int status)
    {
        if (status < 0)
        {
            throw new Win32Exception(status);
        }
    }

    private static void* Method(nint instance, int slot) => (*(void***)instance)[slot];

    [DllImport("dxgi", ExactSpelling = true)]
    private static extern int CreateDXGIFactory2(uint flags, Guid* id, nint* factory);

    [DllImport("d3d12", ExactSpelling = true)]
    private static extern int D3D12CreateDevice(nint adapter, int featureLevel, Guid* id, nint* device);
}

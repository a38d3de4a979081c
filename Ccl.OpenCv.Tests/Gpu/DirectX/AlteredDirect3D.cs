#if CCL_DIRECTX
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.DirectX;

namespace Ccl.OpenCv.Tests.Gpu.DirectX;

/// <summary>
/// Makes one call to WARP's Direct3D fail, by replacing entries in its objects' method tables. The replacements stay
/// for the life of the process, and pass on every call but those of the thread that is being watched.
/// </summary>
[SupportedOSPlatform("windows6.2")]
internal static unsafe class AlteredDirect3D
{
    private const int OutOfMemory = unchecked((int)0x8007000E), Removed = unchecked((int)0x887A0005);
    private const int RemoveDeviceSlot = 58, ReadWrite = 4;

    private static readonly Method[] DeviceMethods =
    [
        new("CreateCommandQueue", 8, Output: 3, new Method("Signal", 14)),
        new("CreateCommandAllocator", 9, Output: 3, new Method("Reset allocator", 8)),
        new("CreateComputePipelineState", 11),
        new("CreateCommandList", 12, Output: 6, new Method("Close", 9), new Method("Reset list", 10)),
        new("CheckFeatureSupport", 13),
        new("CreateDescriptorHeap", 14),
        new("CreateRootSignature", 16),
        new("CreateCommittedResource", 27, Output: 7, new Method("SetName", 6), new Method("Map", 8)),
        new("CreateFence", 36, Output: 4, new Method("SetEventOnCompletion", 9)),
    ];

    private static readonly Dictionary<nint, Call> Replacements = [];

    [ThreadStatic]
    private static Func<string, int> fault;

    // Wide enough for every method here: surplus arguments are passed on unread.
    private delegate int Call(nint self, nint a, nint b, nint c, nint d, nint e, nint f, nint g);

    /// <summary>Runs an action with its call number <paramref name="failing"/> failed. Returns its calls.</summary>
    public static List<string> Watch(Action action, int failing = -1, bool isLoss = false)
    {
        nint device = Direct3D.CreateDevice(0, isHardware: false);
        Replace(device, DeviceMethods);
        Direct3D.Release(device);
        List<string> calls = [];
        fault = name =>
        {
            calls.Add(name);
            if (calls.Count - 1 == failing && isLoss)
            {
                RemoveDevice();
            }

            return calls.Count - 1 != failing ? 0 : isLoss ? Removed : OutOfMemory;
        };
        try
        {
            action();
            return calls;
        }
        finally
        {
            fault = null;
        }
    }

    /// <summary>A process has one Direct3D device on an adapter, so this is the library's too.</summary>
    public static void RemoveDevice()
    {
        nint device = Direct3D.CreateDevice(0, isHardware: false);
        Marshal.ThrowExceptionForHR(
            Marshal.QueryInterface(device, new Guid("8B4F173B-2FEA-4B80-8F58-4307191AB95D"), out nint device5));
        ((delegate* unmanaged[MemberFunction]<nint, void>)(*(void***)device5)[RemoveDeviceSlot])(device5);
        Direct3D.Release(device5);
        Direct3D.Release(device);
    }

    private static void Replace(nint instance, Method[] methods)
    {
        foreach (Method method in methods)
        {
            nint* entry = *(nint**)instance + method.Slot;
            nint real = *entry;
            if (!Replacements.ContainsKey(real))
            {
                Call replacement = (self, a, b, c, d, e, f, g) => Forward(method, real, [self, a, b, c, d, e, f, g]);
                nint address = Marshal.GetFunctionPointerForDelegate(replacement);
                Replacements.Add(address, replacement);
                Assert.That(VirtualProtect(entry, (nuint)sizeof(nint), ReadWrite, out int protection), Is.Not.Zero);
                *entry = address;
                _ = VirtualProtect(entry, (nuint)sizeof(nint), protection, out _);
            }
        }
    }

    private static int Forward(Method method, nint real, nint[] given)
    {
        // What Direct3D calls of itself is not counted.
        Func<string, int> watching = fault;
        fault = null;
        int status = watching?.Invoke(method.Name) ?? 0;
        if (status == 0)
        {
            status = ((delegate* unmanaged<nint, nint, nint, nint, nint, nint, nint, nint, int>)real)(
                given[0], given[1], given[2], given[3], given[4], given[5], given[6], given[7]);
        }

        if (watching is not null && status == 0 && method.Output != 0)
        {
            Replace(*(nint*)given[method.Output], method.OfOutput);
        }

        fault = watching;
        return status;
    }

    [DllImport("kernel32", ExactSpelling = true)]
    private static extern int VirtualProtect(void* address, nuint size, int protection, out int before);

    /// <summary>
    /// A method that can fail, with the argument that receives what it creates, and that one's methods.
    /// </summary>
    private sealed record Method(string Name, int Slot, int Output = 0, params Method[] OfOutput);
}
#endif

using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>
/// When a constructor of ComputeSharp 3.2 fails, the finalizer of the half-built object ends the process, or holds a
/// lost device until the next collection. Running the constructor on an object that we hold lets us clean up instead.
/// </summary>
/// <remarks>
/// Each member is named by a literal on a known type, which is what trimming and NativeAOT can follow.
/// </remarks>
[SupportedOSPlatform("windows6.2")]
internal static unsafe class ComputeSharpInternals
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    private const DynamicallyAccessedMemberTypes Constructors =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    // More than a DXGI_ADAPTER_DESC1, which starts with a name of up to 128 characters.
    private const int DescriptionLength = 256, NameLength = 127;

    private static readonly ConstructorInfo? DeviceConstructor = Array.Find(
        typeof(GraphicsDevice).GetConstructors(Hidden),
        found => found.GetParameters().Select(parameter => parameter.ParameterType.Name).SequenceEqual(
            ["ID3D12Device*", "IDXGIAdapter*", "DXGI_ADAPTER_DESC1*", "ID3D12MemoryAllocator*"]));

    private static readonly FieldInfo?[] Queues =
    [
        typeof(GraphicsDevice).GetField("d3D12ComputeCommandQueue", Hidden),
        typeof(GraphicsDevice).GetField("d3D12CopyCommandQueue", Hidden),
    ];

    private static readonly FieldInfo?[] DeviceParts =
    [
        .. Queues,
        typeof(GraphicsDevice).GetField("d3D12ComputeFence", Hidden),
        typeof(GraphicsDevice).GetField("d3D12CopyFence", Hidden),
        typeof(GraphicsDevice).GetField("shaderResourceViewDescriptorAllocator", Hidden),
        typeof(GraphicsDevice).GetField("d3D12Device", Hidden),
    ];

    private static readonly FieldInfo? WatcherHandle = typeof(GraphicsDevice).GetField("deviceHandle", Hidden);
    private static readonly FieldInfo? ComputePool = typeof(GraphicsDevice).GetField("computeCommandListPool", Hidden);
    private static readonly FieldInfo? CopyPool = typeof(GraphicsDevice).GetField("copyCommandListPool", Hidden);

    private static readonly MethodInfo? ReturnToPool =
        Type.GetType("ComputeSharp.Graphics.Commands.Interop.ID3D12CommandListPool, ComputeSharp")?.GetMethod("Return");

    private static readonly FieldInfo? BufferOwner =
        typeof(ComputeSharp.Resources.Buffer<int>).GetField("<GraphicsDevice>k__BackingField", Hidden);

    /// <summary>False if the program uses a later ComputeSharp that is built otherwise.</summary>
    public static bool AreKnown { get; } =
        Array.TrueForAll<MemberInfo?>(
            [DeviceConstructor, .. DeviceParts, WatcherHandle, ComputePool, CopyPool, ReturnToPool, BufferOwner],
            member => member is not null)
        && ReturnToPool!.DeclaringType == ComputePool!.FieldType
        && ReturnToPool.GetParameters().Length == 2;

    /// <summary>Makes a device that is in none of ComputeSharp's caches, so the host program never meets it.</summary>
    [SuppressMessage("Usage", "CA1816", Justification = "It is another object's finalizer that must not run.")]
    public static GraphicsDevice CreateDevice(nint native, string name)
    {
        // Its LUID stays 0: disposing a device drops whichever has that LUID from the cache.
        char* description = stackalloc char[DescriptionLength];
        new Span<char>(description, DescriptionLength).Clear();
        name.AsSpan(0, Math.Min(name.Length, NameLength)).CopyTo(new Span<char>(description, NameLength));
        var device = (GraphicsDevice)RuntimeHelpers.GetUninitializedObject(typeof(GraphicsDevice));
        try
        {
            Invoke(DeviceConstructor!, device, Pointers(DeviceConstructor!, native, 0, (nint)description, 0));
        }
        catch
        {
            GC.SuppressFinalize(device);
            Array.ForEach(DeviceParts, part => (part!.GetValue(device) as IDisposable)?.Dispose());
            throw;
        }

        // A loss wakes a watcher that frees this handle, and disposing the device meanwhile would free it again.
        WatcherHandle!.SetValue(device, default(GCHandle));
        return device;
    }

    /// <summary>The device keeps the references.</summary>
    public static nint[] QueuesOf(GraphicsDevice device) => Array.ConvertAll(Queues, field =>
    {
        // A ComPtr is one pointer.
        var pinned = GCHandle.Alloc(field!.GetValue(device), GCHandleType.Pinned);
        nint queue = *(nint*)pinned.AddrOfPinnedObject();
        pinned.Free();
        return queue;
    });

    /// <summary>Hands a closed list and its allocator to the device. Disposing the result empties that pool.</summary>
    public static IDisposable Pool(GraphicsDevice device, int type, nint list, nint allocator)
    {
        object pool = (type == Direct3D.CopyList ? CopyPool : ComputePool)!.GetValue(device)!;
        Invoke(ReturnToPool!, pool, Pointers(ReturnToPool!, list, allocator));
        return (IDisposable)pool;
    }

    /// <summary>Returns null if only the public call can make it.</summary>
    [RequiresUnreferencedCode("ComputeSharp reflects over the element type's fields.")]
    public static T? CreateBuffer<[DynamicallyAccessedMembers(Constructors)] T>(GraphicsDevice device, int length)
        where T : class, IDisposable
    {
        Type[] parameters = [typeof(GraphicsDevice), typeof(int), typeof(AllocationMode)];
        if (BufferOwner is null || typeof(T).GetConstructor(Hidden, parameters) is not { } constructor)
        {
            return null;
        }

        var buffer = (T)RuntimeHelpers.GetUninitializedObject(typeof(T));
        try
        {
            Invoke(constructor, buffer, [device, length, AllocationMode.Default]);
            return buffer;
        }
        catch
        {
            if (buffer is ReadWriteBuffer<int>)
            {
                // With no device it frees its memory, but does not return descriptors that it may never have taken.
                BufferOwner.SetValue(buffer, null);
            }

            buffer.Dispose();
            throw;
        }
    }

    private static object[] Pointers(MethodBase method, params nint[] addresses) =>
        [.. method.GetParameters().Select((parameter, i) => Pointer.Box((void*)addresses[i], parameter.ParameterType))];

    private static void Invoke(MethodBase method, object target, object[] arguments) =>
        method.Invoke(target, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
}

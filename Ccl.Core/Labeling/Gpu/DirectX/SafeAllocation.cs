using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>
/// When ComputeSharp 3.2 fails to allocate a buffer, the finalizer of the half-made object returns descriptors that it never
/// took, and that ends the process. Running the constructor on an object that we hold lets us clean up in its place.
/// </summary>
[SupportedOSPlatform("windows6.2")]
internal static class SafeAllocation
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    [RequiresUnreferencedCode("ComputeSharp reflects over the element type's fields.")]
    public static ReadWriteBuffer<int> ReadWriteBuffer(GraphicsDevice device, int length)
    {
        ConstructorInfo? constructor = typeof(ReadWriteBuffer<int>)
            .GetConstructor(Hidden, [typeof(GraphicsDevice), typeof(int), typeof(AllocationMode)]);
        FieldInfo? owner = typeof(ComputeSharp.Resources.Buffer<int>).GetField("<GraphicsDevice>k__BackingField", Hidden);
        if (constructor is null || owner is null)
        {
            // The program uses a later ComputeSharp, which is built otherwise.
            return device.AllocateReadWriteBuffer<int>(length);
        }

        var buffer = (ReadWriteBuffer<int>)RuntimeHelpers.GetUninitializedObject(typeof(ReadWriteBuffer<int>));
        try
        {
            constructor.Invoke(
                buffer, BindingFlags.DoNotWrapExceptions, binder: null, [device, length, AllocationMode.Default], culture: null);
            return buffer;
        }
        catch
        {
            // A buffer with no device frees its memory, and returns no descriptors.
            owner.SetValue(buffer, null);
            buffer.Dispose();
            throw;
        }
    }
}

using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Gpu.DirectX;

/// <summary>
/// When ComputeSharp 3.2 fails to allocate a buffer, the finalizer of the half-made object returns descriptors that it never
/// took, and that ends the process. Running the constructor on an object that we hold lets us cancel the finalizer.
/// </summary>
[SupportedOSPlatform("windows6.2")]
internal static class SafeAllocation
{
    [RequiresUnreferencedCode("ComputeSharp reflects over the element type's fields.")]
    [SuppressMessage("Usage", "CA1816", Justification = "The object was never fully made, so it cannot be disposed.")]
    public static ReadWriteBuffer<int> ReadWriteBuffer(GraphicsDevice device, int length)
    {
        Type[] parameters = [typeof(GraphicsDevice), typeof(int), typeof(AllocationMode)];
        if (typeof(ReadWriteBuffer<int>).GetConstructor(BindingFlags.Instance | BindingFlags.NonPublic, parameters) is not { } constructor)
        {
            // The program uses a later ComputeSharp, which is built otherwise.
            return device.AllocateReadWriteBuffer<int>(length);
        }

        object buffer = RuntimeHelpers.GetUninitializedObject(typeof(ReadWriteBuffer<int>));
        try
        {
            constructor.Invoke(buffer, BindingFlags.DoNotWrapExceptions, binder: null, [device, length, AllocationMode.Default], culture: null);
            return (ReadWriteBuffer<int>)buffer;
        }
        catch
        {
            GC.SuppressFinalize(buffer);
            throw;
        }
    }
}

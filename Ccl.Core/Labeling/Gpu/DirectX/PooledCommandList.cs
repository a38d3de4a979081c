using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.DirectX;

/// <summary>
/// The one command list of a type that a device of ours uses. ComputeSharp leaks a list when its Reset, Close or Signal
/// fails, and that would keep a lost device alive for good. So we make the list, and hold a reference of our own.
/// </summary>
[SupportedOSPlatform("windows6.2")]
internal sealed class PooledCommandList : IDisposable
{
    private readonly IDisposable pool;
    private nint allocator;
    private nint list;

    public PooledCommandList(GraphicsDevice device, nint native, int type)
    {
        try
        {
            allocator = Direct3D.CreateAllocator(native, type);
            list = Direct3D.CreateList(native, type, allocator);
            Direct3D.Close(list);
            pool = ComputeSharpInternals.Pool(device, type, list, allocator);
        }
        catch
        {
            Release(mayHaveLeaked: false);
            throw;
        }

        Marshal.AddRef(list);
        Marshal.AddRef(allocator);
    }

    // For a plug-in that is unloaded. The device's own finalizer empties the pool.
    ~PooledCommandList() => Release(mayHaveLeaked: false);

    public void Dispose()
    {
        pool.Dispose();
        Release(mayHaveLeaked: true);
        GC.SuppressFinalize(this);
    }

    private void Release(bool mayHaveLeaked)
    {
        foreach (nint instance in (ReadOnlySpan<nint>)[list, allocator])
        {
            // The pool is empty and nothing else has seen it, so a reference that remains is the leaked one.
            if (Direct3D.Release(instance) == 1 && mayHaveLeaked)
            {
                Direct3D.Release(instance);
            }
        }

        list = allocator = 0;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ccl.OpenCv.Runtime;

/// <summary>A growing native array, which the garbage collector neither moves nor clears.</summary>
internal sealed unsafe class NativeBuffer<T> : ReusableBuffer
    where T : unmanaged
{
    public T* Items { get; private set; }

    /// <summary>Makes room for <paramref name="length"/> items, keeping those already there, though perhaps at a new address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Reserve(long length)
    {
        long bytes = length * sizeof(T);
        if (bytes > PeakBytes)
        {
            RaisePeak(bytes);
        }

        return Items;
    }

    public override void Release()
    {
        NativeMemory.Free(Items);
        Items = null;
        CapacityBytes = PeakBytes = 0;
    }

    private void RaisePeak(long bytes)
    {
        if (bytes > CapacityBytes)
        {
            long grown = Math.Max(bytes, CapacityBytes + (CapacityBytes / 2));
            Items = (T*)NativeMemory.Realloc(Items, checked((nuint)grown));
            CapacityBytes = grown;
        }

        PeakBytes = bytes;
    }
}

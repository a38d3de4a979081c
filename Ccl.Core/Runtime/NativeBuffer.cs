using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ccl.Core.Runtime;

/// <summary>A growing native array, which the garbage collector neither moves nor clears.</summary>
internal sealed unsafe class NativeBuffer<T> : NativeBuffer
    where T : unmanaged
{
    public T* Items => (T*)memory;

    /// <summary>Makes room for <paramref name="length"/> items, keeping those already there, though perhaps at a new address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Reserve(long length)
    {
        long bytes = length * sizeof(T);
        if (bytes > PeakBytes)
        {
            RaisePeak(bytes);
        }

        return (T*)memory;
    }
}

/// <summary>The part that need not be compiled again for each type of item.</summary>
internal abstract unsafe class NativeBuffer : ReusableBuffer
{
    protected void* memory;

    public bool Holds(void* first, long bytes) =>
        bytes == 0 || (bytes > 0 && first >= memory && (byte*)first + bytes <= (byte*)memory + CapacityBytes);

    public override void Release()
    {
        NativeMemory.Free(memory);
        memory = null;
        CapacityBytes = PeakBytes = 0;
    }

    protected void RaisePeak(long bytes)
    {
        if (bytes > CapacityBytes)
        {
            long grown = Math.Max(bytes, CapacityBytes + (CapacityBytes / 2));
            memory = NativeMemory.Realloc(memory, checked((nuint)grown));
            CapacityBytes = grown;
        }

        PeakBytes = bytes;
    }
}

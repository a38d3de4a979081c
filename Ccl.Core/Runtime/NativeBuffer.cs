using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ccl.Core.Runtime;

/// <summary>A growing native array, which the garbage collector neither moves nor clears.</summary>
internal sealed unsafe class NativeBuffer<T> : NativeBuffer
    where T : unmanaged
{
    public T* Items => (T*)memory;

    /// <summary>
    /// Makes room for <paramref name="length"/> items, keeping the old ones, perhaps at a new address.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Reserve(long length)
    {
        Bounds.Assert(length >= 0);
        long bytes = length * sizeof(T);
        if (bytes > PeakBytes)
        {
            RaisePeak(bytes);
        }

        MoveGuard(bytes);
        return (T*)memory;
    }
}

/// <summary>The part that need not be compiled again for each type of item.</summary>
/// <remarks>
/// In a checked build, guard bytes lie just before the items, and just after the most that a call reserved.
/// </remarks>
internal abstract unsafe class NativeBuffer : ReusableBuffer
{
#if CCL_CHECKED
    private const int GuardBytes = 64;
#else
    private const int GuardBytes = 0;
#endif
    private const byte GuardValue = 0xCB;

    protected void* memory;

    // Only a checked build keeps this.
    private long reservedBytes;

    /// <summary>In a checked build, whether the bytes lie within what this call has reserved.</summary>
    public bool Holds(void* first, long bytes) =>
        bytes == 0 || (bytes > 0 && first >= memory && (byte*)first + bytes <= (byte*)memory + reservedBytes);

    public override void Release()
    {
        NativeMemory.Free(memory == null ? null : (byte*)memory - GuardBytes);
        memory = null;
        CapacityBytes = PeakBytes = reservedBytes = 0;
    }

    /// <inheritdoc cref="BufferSet.CheckGuards"/>
    [Conditional(Bounds.Symbol)]
    public void CheckGuards(bool endsCall)
    {
        if (memory == null)
        {
            return;
        }

        bool underran = GuardAt(-GuardBytes).ContainsAnyExcept(GuardValue);
        bool overran = GuardAt(reservedBytes).ContainsAnyExcept(GuardValue);
        long reserved = reservedBytes;
        reservedBytes = endsCall ? 0 : reservedBytes;
        WriteGuards();
        if (underran || overran)
        {
            throw new UnreachableException(
                $"Out of bounds: a write went {(underran ? "before" : "past")} the {reserved} bytes of a {GetType()}.");
        }
    }

    protected void RaisePeak(long bytes)
    {
        if (bytes > CapacityBytes)
        {
            long grown = Math.Max(bytes, CapacityBytes + (CapacityBytes / 2));
            bool isNew = memory == null;
            void* block = isNew ? null : (byte*)memory - GuardBytes;
            memory = (byte*)NativeMemory.Realloc(block, checked((nuint)(grown + (2 * GuardBytes)))) + GuardBytes;
            CapacityBytes = grown;
            if (isNew)
            {
                WriteGuards();
            }
        }

        PeakBytes = bytes;
    }

    [Conditional(Bounds.Symbol)]
    protected void MoveGuard(long bytes)
    {
        if (bytes > reservedBytes)
        {
            CheckGuards(endsCall: false);
            reservedBytes = bytes;
            WriteGuards();
        }
    }

    private Span<byte> GuardAt(long offset) => new((byte*)memory + offset, GuardBytes);

    [Conditional(Bounds.Symbol)]
    private void WriteGuards()
    {
        GuardAt(-GuardBytes).Fill(GuardValue);
        GuardAt(reservedBytes).Fill(GuardValue);
    }
}

using System.Runtime.CompilerServices;
using Ccl.Core.Simd;

namespace Ccl.Core.Runs;

/// <summary>64 pixels of a multi-valued row: which are labeled, and where a run of one value starts.</summary>
internal readonly unsafe struct ValueWord<TSimd, T>
    where TSimd : struct, ISimd
    where T : unmanaged
{
    /// <summary>The elements that <see cref="Window"/> needs to spare.</summary>
    public const int SpareLength = 65;

    public readonly T* Values;
    public readonly ulong Mask;
    public readonly ulong Starts;

    /// <summary>The pixels that lie in the row and have a neighbour to their left.</summary>
    public readonly ulong HasLeft;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueWord(byte* row, int index, int width, bool hasBackground, T background, T* spare)
    {
        ulong inside = ulong.MaxValue >> (64 - Math.Min(64, width - (index * 64)));
        Values = Window(row, index, width, spare);
        HasLeft = index == 0 ? inside & ~1UL : inside;
        Mask = hasBackground ? ~TSimd.Match(Values, background) & inside : inside;
        Starts = Mask & ~(TSimd.Match(Values, Values - 1) & HasLeft);
    }

    /// <summary>A word's elements, readable from -1 to 63: a copy where that would leave the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Window(byte* row, int index, int width, T* spare)
    {
        T* elements = (T*)row + ((nint)index * 64);
        int length = Math.Min(64, width - (index * 64));
        if (index != 0 && length == 64)
        {
            return elements;
        }

        int before = index == 0 ? 0 : 1;
        new ReadOnlySpan<T>(elements - before, length + before).CopyTo(new Span<T>(spare + 1 - before, 64 + before));
        return spare + 1;
    }
}

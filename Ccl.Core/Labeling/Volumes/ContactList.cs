using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// The columns at which a window's runs are to be joined to those of a neighbouring row. Most words have none or one,
/// and no branch predictor can tell which, so those that have some are listed without a branch and then worked off
/// together.
/// </summary>
internal unsafe struct ContactList(ulong* memory, nint words)
{
    /// <summary>Words are taken this many at a time, so the last step reads and writes a little too far.</summary>
    public const int Step = 4;

    public readonly ulong* Columns = memory;

    /// <summary>The words that have any columns.</summary>
    public readonly int* First = (int*)(memory + words + Step);
    private int* end = (int*)(memory + words + Step);

    public readonly int* End
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int* last = end;
            while (last > First && last[-1] >= words)
            {
                last--;
            }

            return last;
        }
    }

    // For each set of lanes, their numbers.
    private static ReadOnlySpan<int> Lanes =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
        3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
    ];

    /// <summary>The memory for one list, in words.</summary>
    public static nint Size(nint words) => (words + Step) + (words / 2) + Step;

    /// <summary>
    /// Each run's first contact, where that is in the word in which it starts, as <see cref="RunLinker.FirstAfter"/>
    /// finds it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ulong> FirstOfEachRun(Vector256<ulong> touching, Vector256<ulong> starts) =>
        ((~touching + (starts & ~touching)) | starts) & touching;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(nint word, Vector256<ulong> columns)
    {
        Bounds.Index(word, words);
        Bounds.Assert(end - First <= word);
        columns.Store(Columns + word);
        uint lanes = Vector256.Equals(columns, Vector256<ulong>.Zero).ExtractMostSignificantBits() ^ 0b1111;
        (Vector128.LoadUnsafe(in Lanes[0], Step * lanes) + Vector128.Create((int)word)).Store(end);
        end += BitOperations.PopCount(lanes);
    }

    /// <summary>A run's first contact needs no union: the run is still alone, so it just takes a parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Adopt(WordRows here, WordRows other, int* parents) =>
        Adopt(First, End, Columns, here, other, parents);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Join(WordRows here, WordRows other, int* parents) =>
        Join(First, End, Columns, here, other, parents);

    [MethodImpl(Compile.HotLoop)]
    private static void Adopt(int* word, int* end, ulong* allColumns, WordRows here, WordRows other, int* parents)
    {
        for (; word < end; word++)
        {
            nint i = *word;
            ulong columns = allColumns[i];
            do
            {
                ulong upTo = columns ^ (columns - 1);
                Bounds.Index(other.RunAt(i, upTo), here.RunAt(i, upTo));
                parents[here.RunAt(i, upTo)] = parents[other.RunAt(i, upTo)];
                columns &= columns - 1;
            }
            while (columns != 0);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Join(int* word, int* end, ulong* allColumns, WordRows here, WordRows other, int* parents)
    {
        for (; word < end; word++)
        {
            nint i = *word;
            ulong columns = allColumns[i];
            do
            {
                ulong upTo = columns ^ (columns - 1);
                RunForest.Union(parents, here.RunAt(i, upTo), other.RunAt(i, upTo));
                columns &= columns - 1;
            }
            while (columns != 0);
        }
    }
}

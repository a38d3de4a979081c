using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Objects.Joining;

/// <summary>
/// For each column, the last run that covered it. A new run need only be joined to those: an older one that is still in
/// its reach was in reach of the run that hid it. So the cost does not depend on how many rows a gap may have.
/// </summary>
/// <remarks><code>
/// breaks   1 . . 1 . . . 1 . 1 . .      A stretch of columns has its run stored at its first, which a bit marks.
/// latest   -     7       4   -          Each word begins a stretch, so that no search leaves its word.
/// </code></remarks>
internal readonly unsafe struct Skyline
{
    private const int None = -1;

    private readonly ulong* breaks;
    private readonly int* latest;
    private readonly int words;

    public Skyline(NativeBuffer<ulong> memory, int width)
    {
        words = RowBits.WordCount(width);
        breaks = memory.Reserve(words * (1L + (64 / 2)));
        latest = (int*)(breaks + words);
        for (nint word = 0; word < words; word++)
        {
            breaks[word] = 1;
            latest[word * 64] = None;
        }
    }

    /// <summary>
    /// Gives the columns from <paramref name="start"/> to <paramref name="last"/> to run <paramref name="index"/>, and
    /// joins it to the runs that it hides, from <paramref name="oldest"/> on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cover(int start, int last, ComponentRun* runs, int index, int oldest, SharedForest groups)
    {
        Bounds.Index(last >> 6, words);
        int component = runs[index].Component;
        for (nint word = start >> 6, lastWord = last >> 6, from = start & 63; word <= lastWord; word++, from = 0)
        {
            int to = word == lastWord ? last & 63 : 63, hidden;
            int* stretches = latest + (word * 64);
            ulong marks = breaks[word], upToEnd = (2UL << to) - 1, firstBit = 1UL << (int)from;
            ulong met = marks & upToEnd & (ulong.MaxValue << BitOperations.Log2(marks & ((2 * firstBit) - 1)));
            do
            {
                hidden = stretches[BitOperations.TrailingZeroCount(met)];
                if (hidden >= oldest && runs[hidden].Component != component)
                {
                    groups.Union(runs[hidden].Component, component);
                }

                met &= met - 1;
            }
            while (met != 0);

            // What is left of the last stretch begins after this one.
            ulong after = upToEnd + 1;
            if ((after & ~marks) != 0)
            {
                stretches[to + 1] = hidden;
            }

            stretches[from] = index;
            breaks[word] = (marks & (~upToEnd | (firstBit - 1))) | firstBit | after;
        }
    }
}

using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>
/// Finds rows that repeat the one above, as a barcode's do. Each run touches its twin, so one row can stand for all.
/// </summary>
internal static unsafe class RepeatedLines
{
    /// <summary>Below this many runs to a word, looking costs more than it could save.</summary>
    public const int RunsPerWord = 4;

    /// <summary>
    /// The words of the line at <paramref name="line"/>, and how many lines from it on have nothing but copies of its
    /// first row.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public static nint Count(EdgeWord* line, bool pairs, out nint words, out nint runs)
    {
        ulong unlike = 0;
        nint length = 0, starts = 0;
        for (; line[length].Y == line->Y; length++)
        {
            starts += RunLinker.Count(line[length].Starts);
            unlike |= line[length].Upper ^ line[length].Lower;
        }

        words = length;
        runs = starts;
        nint lines = 1;
        for (EdgeWord* next = line + length;
            !(pairs && unlike != 0) && IsCopy(next, line, length, pairs);
            next += length)
        {
            lines++;
        }

        return lines;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCopy(EdgeWord* next, EdgeWord* line, nint length, bool pairs)
    {
        int y = next[-1].Y + (pairs ? 2 : 1);
        for (nint i = 0; i < length; i++)
        {
            if (next[i].Y != y || next[i].Index != line[i].Index || next[i].Upper != line[i].Upper
                || (pairs && next[i].Lower != line[i].Upper))
            {
                return false;
            }
        }

        return next[length].Y != y;
    }
}

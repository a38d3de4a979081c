using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Cpu;

/// <summary>Finds which components touch across the seam between two labeled bands.</summary>
internal static unsafe class SeamScanner
{
    /// <summary>Walks the edge words of the two rows side by side, since runs first touch at a start.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Scan(RunBand upper, RunBand lower, in LabelRequest request)
    {
        int y = lower.Top, aboveY = y - (request.Pairs ? 2 : 1), aboveRow = y - 1 - aboveY;
        EdgeWord* word = lower.Words, aboveWord = upper.Words + upper.WordCount;
        int* nodes = lower.Nodes - 1, aboveNodes = upper.Nodes + upper.NodeCount - 1;
        while (aboveWord > upper.Words && aboveWord[-1].Y == aboveY)
        {
            aboveNodes -= ulong.PopCount((--aboveWord)->Starts);
        }

        // A mask's diagonal contacts are found with its upright ones. Values are compared in each direction.
        bool hasDiagonals = request.Adjacency != Adjacency.Four;
        ulong widens = hasDiagonals && !request.MultiValued ? ulong.MaxValue : 0, fill = 0, aboveFill = 0;
        int directions = hasDiagonals && request.MultiValued ? 3 : 1, count = 0;
        Equivalence last = new() { Above = -1 };
        while (word->Y == y || aboveWord->Y == aboveY)
        {
            int here = word->Y == y ? word->Index : int.MaxValue;
            int there = aboveWord->Y == aboveY ? aboveWord->Index : int.MaxValue;
            ulong starts = 0, bits = fill, aboveStarts = 0, aboveBits = aboveFill;
            if (here <= there)
            {
                (starts, bits) = (word->Starts, word->Upper);
                word++;
            }

            if (there <= here)
            {
                (aboveStarts, aboveBits) = (aboveWord->Starts, (&aboveWord->Upper)[aboveRow]);
                aboveWord++;
            }

            // A row of a pair has starts of its own, besides its line's.
            ulong left = (bits << 1) - fill, aboveLeft = (aboveBits << 1) - aboveFill;
            ulong begun = bits & (starts | ~left), aboveBegun = aboveBits & (aboveStarts | ~aboveLeft);
            Equivalence* found = lower.Seam.Equivalences.Reserve(count + (64L * directions));
            for (int direction = 0; direction < directions; direction++)
            {
                int back = direction >> 1, aboveBack = direction & 1;
                ulong contacts = direction == 1 ? begun & aboveLeft
                    : direction == 2 ? aboveBegun & left
                    : (begun | aboveBegun) & (bits | (left & widens)) & (aboveBits | (aboveLeft & widens));
                for (; contacts != 0; contacts &= contacts - 1)
                {
                    int x = (Math.Min(here, there) * 64) + (int)ulong.TrailingZeroCount(contacts);
                    if (request.MultiValued
                        && request.Image.ValueAt(x - back, y) != request.Image.ValueAt(x - aboveBack, y - 1))
                    {
                        continue;
                    }

                    ulong upTo = contacts ^ (contacts - 1);
                    int above = aboveNodes[ulong.PopCount(aboveStarts & (upTo >> aboveBack))];
                    int below = nodes[ulong.PopCount(starts & (upTo >> back))];
                    int isNew = ((above ^ last.Above) | (below ^ last.Below)) != 0 ? 1 : 0;
                    found[count] = last = new Equivalence { Above = above, Below = below };
                    count += isNew;
                }
            }

            nodes += ulong.PopCount(starts);
            aboveNodes += ulong.PopCount(aboveStarts);
            fill = (ulong)((long)bits >> 63);
            aboveFill = (ulong)((long)aboveBits >> 63);
        }

        Bounds.Assert(aboveNodes + 1 == upper.Nodes + upper.NodeCount && nodes < lower.Nodes + lower.NodeCount);
        lower.Seam.Count = count;
    }
}

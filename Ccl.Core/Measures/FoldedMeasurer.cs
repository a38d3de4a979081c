using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>Fills the table of a folded image, and finds the box of its background.</summary>
internal static unsafe class FoldedMeasurer
{
    [MethodImpl(Compile.HotLoop)]
    public static void Measure(RunBand band, ComponentSums* sums, in LabelRequest request)
    {
        var fold = new Fold(request.Width);
        int lineRows = request.Pairs ? 2 : 1;
        int column = fold.Pitch - 1;
        ulong inside = ulong.MaxValue / ((1UL << fold.Pitch) - 1) * ((1UL << request.Width) - 1);
        ulong gapColumns = 0;
        band.Gaps = ComponentSums.Empty;
        int* nodes = band.Nodes - 1;
        for (EdgeWord* word = band.Words; word->Y >= 0; word++)
        {
            for (int row = 0; row < lineRows; row++)
            {
                ulong bits = (&word->Upper)[row];
                int top = word->Y + row;
                for (ulong starts = bits & ~(bits << 1), ends = ~bits & (bits << 1);
                    starts != 0;
                    starts &= starts - 1, ends &= ends - 1)
                {
                    int start = BitOperations.TrailingZeroCount(starts);
                    ComponentSums* component = sums + nodes[RunLinker.Count(word->Starts & (starts ^ (starts - 1)))];
                    component->AddRun(
                        start & column,
                        BitOperations.TrailingZeroCount(ends) & column,
                        top + ((start >> fold.Shift) * lineRows));
                }

                long linesLeft = ((long)request.Height - top + lineRows - 1) / lineRows;
                ulong gaps = ~bits
                    & (linesLeft < fold.LinesPerWord ? inside & ((1UL << (int)(linesLeft << fold.Shift)) - 1) : inside);
                if (gaps != 0)
                {
                    int first = top + ((BitOperations.TrailingZeroCount(gaps) >> fold.Shift) * lineRows);
                    int last = top + ((BitOperations.Log2(gaps) >> fold.Shift) * lineRows);
                    band.Gaps.GrowBox(int.MaxValue, 0, first, last + 1);
                    gapColumns |= gaps;
                }
            }

            nodes += RunLinker.Count(word->Starts);
        }

        for (; gapColumns != 0; gapColumns &= gapColumns - 1)
        {
            int x = BitOperations.TrailingZeroCount(gapColumns) & column;
            band.Gaps.GrowBox(x, x + 1, int.MaxValue, 0);
        }
    }
}

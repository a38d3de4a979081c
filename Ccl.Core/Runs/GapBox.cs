using System.Numerics;

namespace Ccl.Core.Runs;

/// <summary>
/// Finds the box of a band's background. Its area and sums need no search: they are what the components leave.
/// </summary>
internal static unsafe class GapBox
{
    public static void Find(RunBand band, int width, bool pairs)
    {
        band.Gaps = ComponentSums.Empty;
        int lineMask = pairs ? ~1 : ~0;
        int y = band.Top;

        // Down from the top, only until the box is as wide as the image.
        for (EdgeWord* line = band.Words; y < band.Bottom && (band.Gaps.Left > 0 || band.Gaps.Right < width); y++)
        {
            EdgeWord* end = line;
            while (end->Y == (y & lineMask))
            {
                end++;
            }

            AddRow(ref band.Gaps, line, end, y, y & ~lineMask, width);
            line = ((y + 1) & lineMask) == y + 1 ? end : line;
        }

        // Then up from the bottom, to the first row with a gap.
        EdgeWord* after = band.Words + band.WordCount;
        for (int last = band.Bottom - 1; last >= y && last >= band.Gaps.Bottom; last--)
        {
            EdgeWord* line = after;
            while (line > band.Words && line[-1].Y == (last & lineMask))
            {
                line--;
            }

            AddRow(ref band.Gaps, line, after, last, last & ~lineMask, width);
            after = (last & lineMask) == last ? line : after;
        }
    }

    private static void AddRow(ref ComponentSums box, EdgeWord* first, EdgeWord* end, int y, int rowInLine, int width)
    {
        int left = first == end || first->Index > 0 ? 0 : width;
        for (EdgeWord* word = first; word < end && left == width; word++)
        {
            ulong gaps = ~(&word->Upper)[rowInLine];
            left = gaps == 0 ? width : Math.Min(width, (word->Index * 64) + BitOperations.TrailingZeroCount(gaps));
        }

        if (left == width)
        {
            return;
        }

        // All from here on is foreground. The words that are not stored repeat the last pixel of the one before.
        int right = width;
        for (EdgeWord* word = end - 1; word >= first; word--)
        {
            ulong bits = (&word->Upper)[rowInLine];
            int span = right - (word->Index * 64);
            if (span > 64 && (long)bits >= 0)
            {
                break;
            }

            ulong gaps = span >= 64 ? ~bits : ~bits & ((1UL << span) - 1);
            right = (word->Index * 64) + 64 - BitOperations.LeadingZeroCount(gaps);
            if (gaps != 0)
            {
                break;
            }
        }

        box.GrowBox(left, right, y, y + 1);
    }
}

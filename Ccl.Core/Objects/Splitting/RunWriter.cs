using System.Runtime.CompilerServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>Fills a band with runs that come in raster order, and may abut.</summary>
internal unsafe struct RunWriter(RunBand band, int width)
{
    private nint wordCount;
    private int nodeCount;
    private int lastIndex;
    private int lastY = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int end, int y, int node)
    {
        Bounds.Assert(start >= 0 && start < end && end <= width && y >= Math.Max(band.Top, lastY) && y < band.Bottom);
        band.ReserveNodes(nodeCount + 1L)[nodeCount++] = node;
        EdgeWord* word = band.ReserveWords(wordCount + 2) + wordCount - 1;
        if (y != lastY || start >> 6 != lastIndex)
        {
            Open(++word, start, y, fill: 0);
        }

        word->Starts |= 1UL << start;
        word->Upper |= ulong.MaxValue << start;
        if (end != width || width % 64 != 0)
        {
            if (end >> 6 != lastIndex)
            {
                Open(++word, end, y, fill: ulong.MaxValue);
            }

            word->Upper &= ~(ulong.MaxValue << end);
        }
    }

    public readonly void Close() => band.Close(wordCount, nodeCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(EdgeWord* word, int x, int y, ulong fill)
    {
        word->Starts = 0;
        word->Upper = fill;
        word->Index = lastIndex = x >> 6;
        word->Y = lastY = y;
        wordCount++;
    }
}

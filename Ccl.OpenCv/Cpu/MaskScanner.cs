using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Bits;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Simd;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Cpu;

/// <summary>Reads a band of a binary mask into edge words, and joins each run to those that it touches in the line above.</summary>
internal static unsafe class MaskScanner<TSimd, TRule>
    where TSimd : struct, ISimd
    where TRule : struct, ILineRule
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scan(RunBand band, in LabelRequest request)
    {
        Plane image = request.Image;
        int width = request.Width;
        ulong flip = request.Inverted ? ulong.MaxValue : 0;
        nint chunks = PackedLine.Chunks(width);
        nint lineSize = PackedLine.Size(width);
        ulong* line = band.Lines.Reserve(2L * lineSize);
        ulong* above = line + lineSize;
        new Span<ulong>(line, (int)(2 * lineSize)).Clear();

        nint ahead = Prefetch.Distance(image.Stride, width);
        nint wordCount = 0;
        long planted = 0;
        int nodeCount = 0, aboveFirstNode = 0;
        for (long y = band.Top, bottom = band.Bottom; y < bottom; y += TRule.Pairs ? 2 : 1)
        {
            nint active = LinePacker<TSimd, TRule>.Pack(image, (nint)y, (nint)bottom, width, ahead, flip, new PackedLine(line, chunks));
            int firstNode = nodeCount;
            if (active != 0)
            {
                EdgeWord* edges = band.ReserveWords(wordCount + active) + wordCount;
                int* parents = band.ReserveNodes(nodeCount + (32L * active));
                planted = RunForest.Plant(parents, planted, nodeCount + (32L * active));
                nodeCount = Link(line, above, chunks, parents, edges, (int)y, firstNode, aboveFirstNode);
                wordCount += active;
            }

            aboveFirstNode = firstNode;
            ulong* spare = above;
            above = line;
            line = spare;
        }

        band.Close(wordCount, nodeCount);
    }

    /// <summary>Stores a line's edge words and joins its runs to the line above. Returns the new node count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Link(ulong* line, ulong* above, nint chunks, int* parents, EdgeWord* edges, int y, int firstNode, int aboveFirstNode)
    {
        nint node = firstNode - 1, aboveNode = aboveFirstNode - 1;
        ulong waiting = 0, aboveWaiting = 0;
        for (nint chunk = 0; chunk < chunks; chunk++)
        {
            ulong marks = line[chunk];
            for (ulong visit = marks | above[chunk]; visit != 0; visit &= visit - 1)
            {
                int bit = BitOperations.TrailingZeroCount(visit);
                nint index = (chunk * 64) + bit;
                LineWord* here = new PackedLine(line, chunks).Words + index;
                LineWord* over = new PackedLine(above, chunks).Words + index;
                ulong starts = LineRules.Starts<TRule>(here);
                ulong aboveStarts = LineRules.Starts<TRule>(over);

                edges->Starts = starts;
                edges->Upper = here->Upper;
                if (TRule.Pairs)
                {
                    edges->Lower = here->Lower;
                }

                edges->Index = (int)index;
                edges->Y = y;
                edges += (marks >> bit) & 1;

                ulong contacts = RunLinker.Reach<TRule>(here->Upper, here[-1].Upper)
                    & RunLinker.Reach<TRule>(TRule.Pairs ? over->Lower : over->Upper, TRule.Pairs ? over[-1].Lower : over[-1].Upper);
                ulong firsts = RunLinker.FirstAfter(contacts, starts, ref waiting);
                ulong others = RunLinker.FirstAfter(contacts, aboveStarts, ref aboveWaiting) & ~firsts;
                RunLinker.Join(parents, firsts, others, node, starts, aboveNode, aboveStarts);
                node += RunLinker.Count(starts);
                aboveNode += RunLinker.Count(aboveStarts);
            }
        }

        return (int)node + 1;
    }
}

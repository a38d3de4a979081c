using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>One row's runs, decoded from edge words into plain arrays.</summary>
internal sealed unsafe class RowRuns(BufferSet buffers)
{
    private readonly NativeBuffer<int> edges = buffers.Native<int>();
    private readonly NativeBuffer<int> components = buffers.Native<int>();
    private EdgeWord* line;
    private int* lineNodes;
    private int width;
    private bool pairs;

    public int Count { get; private set; }

    /// <summary>Each run's first column, then the column after its last.</summary>
    public int* Edges => edges.Items;

    /// <summary>Each run's index in the band's table.</summary>
    public int* Components { get; private set; }

    /// <summary>Gets ready to read a band's rows from its top.</summary>
    public void Start(RunBand band, in LabelRequest request)
    {
        line = band.Words;
        lineNodes = band.Nodes;
        width = request.Width;
        pairs = request.Pairs;
    }

    /// <summary>Reads a band's last row.</summary>
    public void ReadLast(RunBand band, in LabelRequest request)
    {
        Start(band, request);
        int y = band.Bottom - 1;
        line += band.WordCount;
        lineNodes += band.NodeCount;
        while (line > band.Words && line[-1].Y == (pairs ? y & ~1 : y))
        {
            lineNodes -= ulong.PopCount((--line)->Starts);
        }

        Read(y);
    }

    /// <summary>Reads row <paramref name="y"/>, which is the next.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Read(int y)
    {
        EdgeWord* end = line;
        for (int lineY = pairs ? y & ~1 : y; end->Y == lineY;)
        {
            end++;
        }

        long room = Math.Min(64 * (end - line), width) + RunDecoder.Overshoot;
        int* firstEdge = edges.Reserve(2 * room);
        if (!pairs)
        {
            Components = lineNodes;
            DecodeSingle(line, end, firstEdge);
            line = end;
            lineNodes += Count;
            return;
        }

        Components = components.Reserve(room);
        int* nextNodes = DecodeOfPair(line, end, y & 1, firstEdge, lineNodes);
        if ((y & 1) == 1)
        {
            line = end;
            lineNodes = nextNodes;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void DecodeSingle(EdgeWord* word, EdgeWord* end, int* firstEdge)
    {
        int* edge = firstEdge, none = null;
        for (ulong carry = 0; word < end; carry = word->Upper >> 63, word++)
        {
            if ((word->Starts & ((word->Upper << 1) | carry)) == 0)
            {
                RunDecoder.DecodeMask<FourRule, int>(word->Upper, carry, 0, null, word->Index * 64, ref edge, ref none);
            }
            else
            {
                RunDecoder.DecodeValues(word, carry, word->Index * 64, ref edge);
            }
        }

        Finish(firstEdge, edge);
    }

    /// <summary>Returns the nodes of the next line.</summary>
    [MethodImpl(Compile.HotLoop)]
    private int* DecodeOfPair(EdgeWord* word, EdgeWord* end, nint row, int* firstEdge, int* nodes)
    {
        int* edge = firstEdge, component = Components;
        for (ulong carry = 0; word < end; word++)
        {
            ulong bits = (&word->Upper)[row], starts = word->Starts;
            RunDecoder.DecodeMask<PairRule, int>(
                bits, carry, starts, nodes - 1, word->Index * 64, ref edge, ref component);
            carry = bits >> 63;
            nodes += ulong.PopCount(starts);
        }

        Bounds.Within(components, Components, component - Components + (RunDecoder.Overshoot / 2));
        Finish(firstEdge, edge);
        return nodes;
    }

    /// <summary>Closes a run that reaches the end of a whole last word.</summary>
    private void Finish(int* firstEdge, int* next)
    {
        Bounds.Within(edges, firstEdge, next - firstEdge + RunDecoder.Overshoot);
        *next = width;
        Count = (int)((next - firstEdge + 1) / 2);
    }
}

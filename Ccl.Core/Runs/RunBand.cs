using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>The runs of a band of rows, which one thread works on by itself.</summary>
internal sealed unsafe class RunBand(BufferSet buffers)
{
    // Vector loads and stores run a little past both ends of the nodes.
    private const int NodePadding = 64;

    private readonly NativeBuffer<EdgeWord> words = buffers.Native<EdgeWord>();
    private readonly NativeBuffer<int> nodes = buffers.Native<int>();

    public int Top;
    public int Bottom;
    public nint WordCount;
    public int NodeCount;

    /// <summary>The box of the pixels that are in no run. Set if the request wants stats.</summary>
    public ComponentSums Gaps;

    /// <summary>What joins this band to the one above. Only the CPU back end has need of it.</summary>
    public Seam Seam = new(buffers);

    /// <summary>Ends with a word whose Y is -1.</summary>
    public EdgeWord* Words => words.Items;

    /// <summary>For each run, its component's index in the band's table. Painting replaces that by the label.</summary>
    public int* Nodes => nodes.Items + NodePadding;

    /// <summary>Scratch for the lines that are being read.</summary>
    public NativeBuffer<ulong> Lines { get; } = buffers.Native<ulong>();

    public RowRuns Row { get; } = new(buffers);

    public EdgeWord* ReserveWords(long count) => words.Reserve(count + 1);

    public int* ReserveNodes(long count) => nodes.Reserve(count + (2 * NodePadding)) + NodePadding;

    /// <summary>Empties the band, for a reader that appends to it.</summary>
    public void Open() => (WordCount, NodeCount) = (0, 0);

    public void Close(nint wordCount, int nodeCount)
    {
        ReserveWords(wordCount)[wordCount].Y = -1;
        ReserveNodes(nodeCount);
        WordCount = wordCount;
        NodeCount = nodeCount;
    }
}

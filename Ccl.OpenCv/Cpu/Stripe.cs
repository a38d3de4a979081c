using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Cpu;

/// <summary>A band of rows that one thread labels by itself, and the memory that it does so in.</summary>
internal sealed unsafe class Stripe(BufferSet buffers)
{
    // Vector loads and stores run a little past both ends of the nodes.
    private const int NodePadding = 64;

    private readonly NativeBuffer<EdgeWord> words = buffers.Native<EdgeWord>();
    private readonly NativeBuffer<int> nodes = buffers.Native<int>();

    public int Top { get; set; }

    public int Bottom { get; set; }

    public EdgeWord* Words => words.Items;

    /// <summary>For each run: first its union-find parent, then its index in <see cref="Table"/>, at last its label.</summary>
    public int* Nodes => nodes.Items + NodePadding;

    public int NodeCount { get; set; }

    /// <summary>Where the stripe's last line begins in <see cref="Words"/> and in <see cref="Nodes"/>.</summary>
    public (nint Word, int Node) LastLine { get; set; }

    public NativeBuffer<ulong> LineBits { get; } = buffers.Native<ulong>();

    public ComponentTable Table { get; } = new(buffers);

    public RowRuns FirstRow { get; } = new(buffers);

    public RowRuns LastRow { get; } = new(buffers);

    public EdgeWord* ReserveWords(long count) => words.Reserve(count + 1);

    public int* ReserveNodes(long count) => nodes.Reserve(count + (2 * NodePadding)) + NodePadding;
}

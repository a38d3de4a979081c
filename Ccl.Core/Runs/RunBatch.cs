namespace Ccl.Core.Runs;

/// <summary>A run as its two ends, each of which is written in one store.</summary>
internal struct RunEnds
{
    public int Start;
    public int Y;
    public int End;

    /// <summary>The same as <see cref="Y"/>.</summary>
    public int EndY;
}

/// <summary>Room on the stack for as many decoded runs as stay in the first-level cache.</summary>
internal unsafe struct RunBatch
{
    public const int Length = 384;

    // The word that fills the batch may add 64 more, and a few past those are written to save a branch.
    public const int Room = Length + 64 + 8;

    /// <summary>Pairs of these are <see cref="RunEnds"/>.</summary>
    public fixed ulong Edges[2 * Room];

    public fixed int Components[Room];
}

/// <summary>Some whole lines of a band: their edge words, and the nodes of their runs.</summary>
internal readonly unsafe struct Stretch(EdgeWord* first, EdgeWord* end, int* nodes, int* nodesEnd)
{
    public readonly EdgeWord* First = first;
    public readonly EdgeWord* End = end;
    public readonly int* Nodes = nodes;
    public readonly int* NodesEnd = nodesEnd;
}

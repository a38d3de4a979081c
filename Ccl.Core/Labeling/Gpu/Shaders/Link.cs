using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Link: points each node straight at its root, and sets the bit of each root. A thread takes one pixel, or one word's
/// runs.
/// </summary>
[ThreadGroupSize(Linear.GroupSize, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Link(
    ReadWriteBuffer<int> bits,
    ReadWriteBuffer<int> parents,
    ReadWriteBuffer<int> ranks,
    int rowWords,
    int height,
    int columnShift,
    int rowShift) : IComputeShader
{
    [GloballyCoherent]
    private readonly ReadWriteBuffer<int> parents = parents;

    public void Execute()
    {
        int i = Linear.Index(ThreadIds.X, ThreadIds.Y);
        int index = columnShift != 0 ? i : i >> 5;
        if (index < rowWords * height)
        {
            uint word = (uint)bits[index];
            int y = index / rowWords;
            int x = (index - (y * rowWords)) * 32;
            uint mine = columnShift != 0 ? Runs.Starts(word) : word & (1u << (i & 31));
            for (uint nodes = mine; nodes != 0u; nodes &= nodes - 1u)
            {
                Flatten(Nodes.At(x + Runs.FirstBit(nodes), y, rowWords, columnShift, rowShift));
            }
        }
    }

    /// <summary>Publishes each step, so that threads on one chain leapfrog and finish in logarithmic time.</summary>
    private void Flatten(int node)
    {
        int parent = parents[node];
        if (parent == node)
        {
            Hlsl.InterlockedOr(ref ranks[node >> 5], (int)(1u << (node & 31)));
        }

        int next = parents[parent];
        while (next != parent)
        {
            parent = next;
            parents[node] = parent;
            next = parents[parent];
        }
    }
}

using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Replaces each run's root with its component's index, which is the number of roots before that root, and lists those
/// for the host. Each root also empties its row of the table.
/// </summary>
[ThreadGroupSize(Linear.GroupSize, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Relabel(
    ReadWriteBuffer<int> bits,
    ReadWriteBuffer<int> parents,
    ReadWriteBuffer<int> ranks,
    ReadWriteBuffer<int> reply,
    int rowWords,
    int height,
    int startsAt,
    int columnShift,
    int rowShift,
    int rootWords,
    int rankedWords,
    int listedRuns,
    int tableRows,
    int rowLength) : IComputeShader
{
    public void Execute()
    {
        int i = Linear.Index(ThreadIds.X, ThreadIds.Y);
        int components = ranks[Ranks.Total(rankedWords)];
        if (listedRuns != 0)
        {
            components = Rank(rootWords, 0);
        }

        if (i == 0)
        {
            reply[Reply.ComponentCount] = components;
            reply[Reply.RunCount] = ranks[Ranks.Total(rankedWords)] - components;
        }

        if (i < rowWords * height)
        {
            RelabelWord(i, components);
        }
    }

    private void RelabelWord(int index, int components)
    {
        int y = index / rowWords;
        int column = index - (y * rowWords);
        int lineWord = rootWords + ((y >> rowShift) * rowWords) + column;
        uint lineStarts = 0u;
        if (listedRuns != 0)
        {
            lineStarts = (uint)ranks[lineWord];
        }

        uint allStarts = Runs.StartsOrStored(bits[index], bits[startsAt + index], startsAt);
        for (uint starts = allStarts; starts != 0u; starts &= starts - 1u)
        {
            int bit = Runs.FirstBit(starts);
            int node = Nodes.At((column * 32) + bit, y, rowWords, columnShift, rowShift);
            int root = parents[node];
            int component = Rank(root >> 5, root & 31);
            parents[node] = component;
            if (Runs.Has(lineStarts, bit))
            {
                // Where both rows of a pair start a run, both threads write the same value.
                reply[Reply.RunLabels + Rank(lineWord, bit) - components] = component;
            }

            if (root == node && component < tableRows)
            {
                EmptyRow(Reply.RunLabels + listedRuns + (component * rowLength));
            }
        }
    }

    /// <summary>How many bits are set before this one.</summary>
    private int Rank(int word, int bit) =>
        ranks[Ranks.BlockSums(rankedWords) + (word / Ranks.BlockWords)]
        + ranks[Ranks.WordSums(rankedWords) + word]
        + (int)Hlsl.CountBits((uint)ranks[word] & ~(~0u << bit));

    private void EmptyRow(int start)
    {
        for (int i = 0; i < rowLength; i++)
        {
            reply[start + i] = 0;
        }
    }
}

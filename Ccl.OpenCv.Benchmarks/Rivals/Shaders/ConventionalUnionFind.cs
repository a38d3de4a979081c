using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>Oliveira and Lotufo 2010: union-find within a 32x16 tile, with no coarse labeling.</summary>
[ThreadGroupSize(32, 16, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct TileUnion(
    ReadWriteBuffer<int> bits, ReadWriteBuffer<int> labels, int pitch, int height) : IComputeShader
{
    [GroupShared(512)]
    private static readonly int[] forest = null!;

    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int own = GroupIds.Index;
        int cell = (Hlsl.Min(y, height - 1) * pitch) + x;
        bool isSet = y < height && Cells.IsSet(bits[cell >> 5], cell);
        forest[own] = isSet ? own : Cells.Background;
        Hlsl.GroupMemoryBarrierWithGroupSync();
        if (isSet)
        {
            Join(own, (own & 31) > 0 ? own - 1 : own);
            Join(own, own >= 32 ? own - 32 : own);
        }

        Hlsl.GroupMemoryBarrierWithGroupSync();
        if (isSet)
        {
            int root = Root(own);
            labels[cell] = cell + (((root >> 5) - (own >> 5)) * pitch) + (root & 31) - (own & 31);
        }
    }

    private static int Root(int node)
    {
        while (forest[node] != node)
        {
            node = forest[node];
        }

        return node;
    }

    private static void Join(int own, int other)
    {
        bool isDone = own == other || forest[other] == Cells.Background;
        while (!isDone)
        {
            int ownRoot = Root(own);
            int otherRoot = Root(other);
            own = Hlsl.Max(ownRoot, otherRoot);
            other = Hlsl.Min(ownRoot, otherRoot);
            isDone = own == other;
            if (!isDone)
            {
                Hlsl.InterlockedMin(ref forest[own], other, out int previous);
                isDone = previous == own;
                own = previous;
            }
        }
    }
}

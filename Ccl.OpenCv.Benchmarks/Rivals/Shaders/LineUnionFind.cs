using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>
/// Yonehara and Aizawa 2015: union-find within a line of 512 cells. A cell has only its left neighbour to join, so no
/// atomic is needed.
/// </summary>
[ThreadGroupSize(512, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct LineUnion(ReadWriteBuffer<int> bits, ReadWriteBuffer<int> labels, int pitch)
    : IComputeShader
{
    [GroupShared(512)]
    private static readonly int[] forest = null!;

    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int own = GroupIds.X;
        int cell = (y * pitch) + Hlsl.Min(x, pitch - 1);
        int left = own > 0 ? cell - 1 : cell;
        bool isSet = x < pitch && Cells.IsSet(bits[cell >> 5], cell);
        int root = isSet && own > 0 && Cells.IsSet(bits[left >> 5], left) ? own - 1 : own;
        forest[own] = root;
        Hlsl.GroupMemoryBarrierWithGroupSync();
        while (forest[root] != root)
        {
            root = forest[root];
            forest[own] = root;
        }

        if (isSet)
        {
            labels[cell] = cell + root - own;
        }
    }
}

using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>Each cell takes its root: the analysis of label equivalence, and the link of both union-finds.</summary>
[ThreadGroupSize(32, 16, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct ResolveCells(
    ReadWriteBuffer<int> bits, ReadWriteBuffer<int> labels, int pitch, int height)
    : IComputeShader
{
    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int cell = (Hlsl.Min(y, height - 1) * pitch) + x;
        if (y < height && Cells.IsSet(bits[cell >> 5], cell))
        {
            int root = labels[cell];
            while (labels[root] != root)
            {
                root = labels[root];
            }

            labels[cell] = root;
        }
    }
}

using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>The start of the three iterative methods: each foreground cell is its own label.</summary>
[ThreadGroupSize(32, 16, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct SeedCells(
    ReadWriteBuffer<int> bits, ReadWriteBuffer<int> labels, int pitch, int height) : IComputeShader
{
    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        if (y < height)
        {
            int cell = (y * pitch) + x;
            labels[cell] = Cells.IsSet(bits[cell >> 5], cell) ? cell : Cells.Background;
        }
    }
}

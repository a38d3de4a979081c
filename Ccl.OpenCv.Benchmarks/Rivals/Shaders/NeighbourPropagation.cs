using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>Hawick et al. 2010: each cell takes the least label around it, until none changes.</summary>
[ThreadGroupSize(32, 16, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Propagate(
    ReadWriteBuffer<int> labels, ReadWriteBuffer<int> changed, int pitch, int height)
    : IComputeShader
{
    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int cell = (Hlsl.Min(y, height - 1) * pitch) + x;
        if (y < height && labels[cell] != Cells.Background)
        {
            int least = Hlsl.Min(
                Hlsl.Min(labels[x > 0 ? cell - 1 : cell], labels[x + 1 < pitch ? cell + 1 : cell]),
                Hlsl.Min(labels[y > 0 ? cell - pitch : cell], labels[y + 1 < height ? cell + pitch : cell]));
            if (least < labels[cell])
            {
                labels[cell] = least;
                changed[0] = 1;
            }
        }
    }
}

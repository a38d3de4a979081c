using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>
/// Hawick et al. 2010, in Kalentev's form with no second array. Scanning: a cell tells its label's own cell of a
/// smaller neighbour.
/// </summary>
[ThreadGroupSize(32, 16, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct ScanEquivalences(
    ReadWriteBuffer<int> labels, ReadWriteBuffer<int> changed, int pitch, int height)
    : IComputeShader
{
    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int cell = (Hlsl.Min(y, height - 1) * pitch) + x;
        int label = labels[cell];
        if (y < height && label != Cells.Background)
        {
            int least = Hlsl.Min(
                Hlsl.Min(labels[x > 0 ? cell - 1 : cell], labels[x + 1 < pitch ? cell + 1 : cell]),
                Hlsl.Min(labels[y > 0 ? cell - pitch : cell], labels[y + 1 < height ? cell + pitch : cell]));
            if (least < label)
            {
                Hlsl.InterlockedMin(ref labels[label], least);
                changed[0] = 1;
            }
        }
    }
}

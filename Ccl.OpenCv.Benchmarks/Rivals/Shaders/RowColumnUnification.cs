using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>
/// Kalentev et al. 2011: a thread sweeps the least label both ways along its row, then another along its column, until
/// none changes.
/// </summary>
[ThreadGroupSize(64, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Sweep(
    ReadWriteBuffer<int> labels, ReadWriteBuffer<int> changed, int lanes, int laneStep, int cells, int cellStep)
        : IComputeShader
{
    public void Execute()
    {
        int lane = ThreadIds.X;
        if (lane < lanes)
        {
            Carry(lane * laneStep, cellStep);
            Carry((lane * laneStep) + ((cells - 1) * cellStep), -cellStep);
        }
    }

    private void Carry(int first, int stride)
    {
        int carried = Cells.Background;
        for (int i = 0; i < cells; i++)
        {
            int label = labels[first + (i * stride)];
            carried = label == Cells.Background ? label : Hlsl.Min(label, carried);
            if (carried < label)
            {
                labels[first + (i * stride)] = carried;
                changed[0] = 1;
            }
        }
    }
}

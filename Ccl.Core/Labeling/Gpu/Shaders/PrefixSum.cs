using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Within each group's share of some numbers, or of their bit counts, writes the sum of those before each, and the
/// total.
/// </summary>
[ThreadGroupSize(Linear.GroupSize, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct PrefixSum(
    ReadWriteBuffer<int> data, int source, int count, int perThread, int countsBits, int sums, int totals)
        : IComputeShader
{
    [GroupShared(Linear.GroupSize)]
    private static readonly int[] running = null!;

    public void Execute()
    {
        int thread = GroupIds.X;
        int index = Linear.Index(ThreadIds.X, ThreadIds.Y);
        int start = index * perThread;
        int end = Hlsl.Min(start + perThread, count);
        int own = 0;
        for (int i = start; i < end; i++)
        {
            own += Read(i);
        }

        int through = own;
        for (int reach = 1; reach < Linear.GroupSize; reach *= 2)
        {
            running[thread] = through;
            Hlsl.GroupMemoryBarrierWithGroupSync();
            if (thread >= reach)
            {
                through += running[thread - reach];
            }

            Hlsl.GroupMemoryBarrierWithGroupSync();
        }

        int before = through - own;
        for (int j = start; j < end; j++)
        {
            int value = Read(j);
            data[sums + j] = before;
            before += value;
        }

        if (thread == Linear.GroupSize - 1 && (index - thread) * perThread < count)
        {
            data[totals + (index / Linear.GroupSize)] = through;
        }
    }

    private int Read(int i)
    {
        int value = data[source + i];
        return countsBits != 0 ? (int)Hlsl.CountBits((uint)value) : value;
    }
}

using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>Zeroes part of a buffer.</summary>
[ThreadGroupSize(Linear.GroupSize, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct Clear(ReadWriteBuffer<int> data, int start, int count) : IComputeShader
{
    public void Execute()
    {
        int i = Linear.Index(ThreadIds.X, ThreadIds.Y);
        if (i < count)
        {
            data[start + i] = 0;
        }
    }
}

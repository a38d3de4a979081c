#if CCL_DIRECTX
using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.DirectX;
using ComputeSharp;

namespace Ccl.OpenCv.Tests.Gpu;

/// <summary>What only the real ComputeSharp can show.</summary>
[SupportedOSPlatform("windows6.2")]
public sealed class DirectXTests
{
    /// <summary>Running out of descriptors fails at the same point as running out of memory, and is far cheaper.</summary>
    [Test]
    public void TheProcessOutlivesAFailedAllocation()
    {
        GraphicsDevice warp = GraphicsDevice.EnumerateDevices().Last();
        List<ReadWriteBuffer<int>> buffers = [];
        Assert.Throws<InvalidOperationException>(() =>
        {
            while (buffers.Count <= 4096)
            {
                buffers.Add(SafeAllocation.ReadWriteBuffer(warp, length: 1));
            }
        });
        buffers.ForEach(buffer => buffer.Dispose());
        Assert.That(buffers, Has.Count.GreaterThan(Ccl.OpenCv.Gpu.Sharing.BufferQuota.DirectX.ForShaders));

        GC.Collect();
        GC.WaitForPendingFinalizers();
        using ReadWriteBuffer<int> next = SafeAllocation.ReadWriteBuffer(warp, length: 1);
        next.CopyFrom([7]);
        Assert.That(next.ToArray().Single(), Is.EqualTo(7));
    }
}
#endif

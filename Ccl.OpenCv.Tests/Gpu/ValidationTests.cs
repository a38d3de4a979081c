using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Gpu;

public sealed class ValidationTests
{
    /// <summary>Every test fails if the layer speaks. This one shows that it is listening.</summary>
    [Test]
    public void TheLayerReportsMissingBarriers()
    {
        CclDevice device = ValidatedVulkan.Require();
        Assume.That(ValidatedVulkan.HasLayer || Repository.RequiresVulkan, "The validation layer is not installed.");
        using (var labeler =
            new ComponentLabeler(DeviceDecorator.Wrap(device, inner => new WithoutBarriers(inner), isHardware: false)))
        {
            using Mat mask = Patterns.Named["empty"](40, 30);
            labeler.Label(mask).Dispose();
        }

        Assert.That(ValidatedVulkan.TakeMessages(), Has.Some.Contains("SYNC-HAZARD"));
    }

    // Only those before the downloads go, so that no kernel follows an index that is not yet written.
    private sealed class WithoutBarriers(IGpuDevice inner) : DeviceDecorator(inner)
    {
        public override void Submit(ReadOnlySpan<GpuCommand> commands)
        {
            GpuCommand[] all = commands.ToArray();
            int lastPass = Array.FindLastIndex(all, command => command.Kind == GpuCommandKind.Dispatch);
            base.Submit([.. all.Where((command, index) => index < lastPass || command.Kind != GpuCommandKind.Barrier)]);
        }
    }
}

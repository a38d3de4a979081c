using Ccl.Core.Labeling.Gpu.Sharing;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Gpu.Sharing;

/// <summary>Whole labelers, side by side on each real adapter.</summary>
[TestFixtureSource(typeof(Target), nameof(Target.Gpus))]
public sealed class ManyLabelersTests(Target target)
{
    [Test]
    public void ThreadsThatStartTogetherEachGetTheirOwnAnswer()
    {
        const int Threads = 4;
        using var start = new Barrier(Threads);
        Task.WaitAll(Enumerable.Range(0, Threads).Select(thread => Task.Factory.StartNew(
            () =>
            {
                using ComponentLabeler labeler = target.Open();
                start.SignalAndWait();
                for (int frame = 0; frame < 10; frame++)
                {
                    using Mat mask = Patterns.Noise(60 + (10 * frame), 40 + thread, 0.5);
                    AssertAnswers(labeler, target.Device, mask);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));
    }

    [Test]
    public void ThreeHundredLiveLabelersAllAnswerWithinTheDirectXQuota()
    {
        CclDevice device = WithQuota(BufferQuota.DirectX);
        using Mat mask = Patterns.Noise(40, 20, 0.5);
        var everything = new LabelOptions { MultiValued = true, MeasureShape = true, IntensityImage = mask };
        List<ComponentLabeler> labelers = [.. Enumerable.Range(0, 300).Select(_ => new ComponentLabeler(device))];
        try
        {
            foreach (ComponentLabeler labeler in labelers)
            {
                labeler.Label(mask, everything).Dispose();
                AssertAnswers(labeler, device, mask);
            }
        }
        finally
        {
            labelers.ForEach(labeler => labeler.Dispose());
        }
    }

    [Test]
    public void ANamedDeviceWithNoBufferLeftSaysWhy()
    {
        using Mat mask = Patterns.Noise(40, 20, 0.5);
        using var labeler = new ComponentLabeler(WithQuota(new BufferQuota(ForShaders: 0, InAll: 100)));
        Assert.That(
            () => labeler.Label(mask), Throws.TypeOf<CclDeviceException>().With.Message.Contains("has no buffer left"));
    }

    private static void AssertAnswers(ComponentLabeler labeler, CclDevice device, Mat mask)
    {
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = labeler.Label(mask);
        Assert.That(result.Device, Is.SameAs(device), result.FallbackReason);
        result.AssertMatches(expected);
    }

    private CclDevice WithQuota(BufferQuota quota)
    {
        var adapter = new SharedAdapter(reportLoss => target.Device.Open(), quota);
        return Inside.NewDevice(target.Device.Backend, target.Device.Name, isHardware: false, adapter.Lease);
    }
}

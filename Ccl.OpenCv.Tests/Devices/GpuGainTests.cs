using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Devices;

/// <summary>Which requests automatic choice gives to a GPU. Each answer must be the CPU back end's.</summary>
public sealed class GpuGainTests
{
    private const int Width = 400, Height = 300;

    private static readonly Dictionary<string, LabelOptions> HostWork = new()
    {
        ["Otsu"] = new() { Foreground = PixelRule.AboveOtsu.FillHoles() },
        ["LocalMean"] = new() { Foreground = PixelRule.AtMostLocalMean(blockSize: 15, c: 2) },
        ["Hysteresis"] = new() { Foreground = PixelRule.Above(100).Touching(PixelRule.Above(190)) },
        ["Split"] = new() { Foreground = PixelRule.AboveOtsu, SplitTouching = 1, MinArea = 5 },
        ["Join"] = new() { Foreground = PixelRule.Above(160), JoinWithin = new Size(6, 1), MinArea = 5 },
    };

    [Test]
    public void RulesSplittingAndJoiningStillLabelOnTheGpu(
        [Values("Otsu", "LocalMean", "Hysteresis", "Split", "Join")] string work)
    {
        using Mat noise = Patterns.Noise(Width, Height, 0.5, grain: 4), grey = new();
        Cv2.GaussianBlur(noise, grey, default, 3);
        using ComponentLabeler automatic = Inside.Labeler(Inside.InOrder(Target.AnyGpu));

        AssertAnswers(automatic, grey, HostWork[work], Target.AnyGpu);
    }

    [TestCase(true, 16, true)]
    [TestCase(true, 32, false)]
    [TestCase(false, 8, true)]
    [TestCase(false, 16, false)]
    public void WideValuesAndIntensitiesStayOnTheCpuUnlessAGpuIsNamed(bool multiValued, int bits, bool usesGpu)
    {
        using Mat mask = Patterns.Noise(Width, Height, 0.4, grain: 8), pixels = new();
        mask.ConvertTo(pixels, bits == 8 ? MatType.CV_8UC1 : bits == 16 ? MatType.CV_16UC1 : MatType.CV_32SC1);
        using ComponentLabeler automatic = Inside.Labeler(Inside.InOrder(Target.AnyGpu)), named = new(Target.AnyGpu);
        var options = new LabelOptions { MultiValued = multiValued, IntensityImage = multiValued ? null : pixels };

        AssertAnswers(automatic, multiValued ? pixels : mask, options, usesGpu ? Target.AnyGpu : Inside.Cpu);
        AssertAnswers(named, multiValued ? pixels : mask, options, Target.AnyGpu);
    }

    [Test]
    public void AfterAFrameOfVeryManyComponentsTheCpuAnswersUntilOneHasFew()
    {
        using Mat dots = Patterns.Named["dots"](Width, Height), blobs = Patterns.Noise(Width, Height, 0.4, grain: 8);
        using ComponentLabeler automatic = Inside.Labeler(Inside.InOrder(Target.AnyGpu));
        LabelOptions stats = new(), labels = new() { Outputs = LabelOutputs.Labels };

        AssertAnswers(automatic, dots, stats, Target.AnyGpu);
        AssertAnswers(automatic, dots, stats, Inside.Cpu);
        AssertAnswers(automatic, dots, labels, Target.AnyGpu);
        AssertAnswers(automatic, blobs, stats, Inside.Cpu);
        AssertAnswers(automatic, blobs, stats, Target.AnyGpu);
    }

    private static void AssertAnswers(ComponentLabeler labeler, Mat image, LabelOptions options, CclDevice device)
    {
        using var cpu = new ComponentLabeler(CclBackend.Cpu);
        using LabelResult expected = cpu.Label(image, options), actual = labeler.Label(image, options);

        Assert.That((actual.Device, actual.FallbackReason), Is.EqualTo((device, (string)null)));
        Assert.That(actual.Count, Is.GreaterThan(2));
        Oracle.AssertSame(expected.Labels, actual.Labels);
        if (options.Outputs.HasFlag(LabelOutputs.Stats))
        {
            Oracle.AssertSame(expected.Stats, actual.Stats);
        }
    }
}

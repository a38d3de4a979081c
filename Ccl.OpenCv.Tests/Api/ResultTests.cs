using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Api;

public sealed class ResultTests
{
    [Test]
    public void AskingForWhatWasNotComputedNamesTheOption()
    {
        using Mat mask = Oracle.Parse("101");
        using LabelResult stats = mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Stats }),
            labels = mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Labels });
        (Func<object> Ask, string Option)[] questions =
        [
            (() => stats.Labels, "LabelOutputs.Labels"), (() => stats.Draw(), "LabelOutputs.Labels"),
            (() => stats.Mask, "LabelOutputs.Mask"),
            (() => labels.Stats, "LabelOutputs.Stats"), (() => labels.Centroids, "LabelOutputs.Stats"),
            (() => labels.Components, "LabelOutputs.Stats"),
            (() => stats.Components[0].Value, "MultiValued"), (() => stats.Components[0].Shape, "MeasureShape"),
            (() => stats.Components[0].Intensity, "IntensityImage"),
        ];
        foreach ((Func<object> ask, string option) in questions)
        {
            Assert.That(() => ask(), Throws.InvalidOperationException.With.Message.Contains(option));
        }
    }

    [Test]
    public void AReusedResultKeepsItsImagesAndForgetsTheLastAnswer()
    {
        using Mat first = Patterns.Noise(80, 60, 0.3), second = Patterns.Noise(80, 60, 0.2, seed: 2);
        using Answer expected = Oracle.OpenCv(second);
        using LabelResult result = first.GpuConnectedComponents();
        (nint pixels, Mat stats) = (result.Labels.Data, result.Stats);
        Assert.That(second.GpuConnectedComponents(null, result), Is.SameAs(result));
        result.AssertMatches(expected);
        Assert.That((result.Labels.Data, result.Stats), Is.EqualTo((pixels, stats)));

        second.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Stats }, result);
        Assert.That(() => result.Labels, Throws.InvalidOperationException);
    }

    [Test]
    public void AResultsOwnMaskMayBeLabeledIntoIt()
    {
        using Mat mask = Patterns.Noise(200, 100, 0.35);
        var options = new LabelOptions { Outputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask };
        using LabelResult result = mask.GpuConnectedComponents(options with { MinArea = 5 });
        using Answer expected = Oracle.OpenCv(result.Mask);
        result.Mask.GpuConnectedComponents(options, result).AssertMatches(expected);
    }

    [Test]
    public void DrawGivesEachComponentOneColourOnBlack()
    {
        using Mat mask = Patterns.Noise(120, 90, 0.2, grain: 6);
        using LabelResult result = mask.GpuConnectedComponents();
        using Mat picture = result.Draw();
        (int Label, Vec3b Colour)[] pairs = [.. result.Labels.Ints().Zip(picture.AsSpan<Vec3b>().ToArray()).Distinct()];
        Assert.That(pairs.Select(pair => pair.Colour), Is.Unique.And.Exactly(result.Count).Items);
        Assert.That(pairs, Does.Contain((0, new Vec3b(0, 0, 0))));
    }

    [Test]
    public void DrawGivesALabelTheSameColourWhereverItLies([Values(1, 3, 40)] int grain, [Values(17, 1000)] int width)
    {
        using Mat mask = Patterns.Noise(width, 900, 0.45, grain);
        using LabelResult result = mask.GpuConnectedComponents(PixelConnectivity.Connectivity4);
        using Mat picture = result.Draw();

        // One pixel wide, with label i in row i, so that it is drawn pixel by pixel.
        using Mat column = Patterns.Where(1, 2 * result.Count, (_, y) => y % 2 == 1);
        using LabelResult each = column.GpuConnectedComponents();
        using Mat key = each.Draw();
        Vec3b[] colours = key.AsSpan<Vec3b>().ToArray();
        Assert.That(
            picture.AsSpan<Vec3b>()
                .SequenceEqual([.. result.Labels.Ints().Select(label => colours[Math.Max(0, (2 * label) - 1)])]));
    }

    [Test]
    public void DisposingTwiceIsHarmlessAndUseAfterwardsThrows()
    {
        using Mat mask = Oracle.Parse("101");
        var labeler = new ComponentLabeler(CclBackend.Cpu);
        LabelResult result = labeler.Label(mask);
        labeler.Dispose();
        labeler.Dispose();
        Assert.That(result.Components, Has.Count.EqualTo(2));
        Assert.Throws<ObjectDisposedException>(() => labeler.Label(mask));

        result.Dispose();
        result.Dispose();
        Assert.Throws<ObjectDisposedException>(() => _ = result.Labels);
        Assert.Throws<ObjectDisposedException>(() => mask.GpuConnectedComponents(null, result));
    }
}

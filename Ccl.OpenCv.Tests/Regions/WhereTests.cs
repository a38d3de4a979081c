using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Options;
using Ccl.OpenCv.Tests.Support;
using CsCheck;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>A predicate selects as if the components that it refuses had been erased from the image.</summary>
public sealed class WhereTests(Target target) : TargetFixture(target)
{
    private const LabelOutputs Everything =
        LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask | LabelOutputs.Regions;

    private static readonly Func<Rect, ComponentOutline, bool>[] BoxRules =
        [(box, _) => box.Width > box.Height, (_, _) => true, (_, _) => false];

    private static readonly Func<Rect, ComponentOutline, bool>[] OutlineRules =
        [(_, outline) => outline.Circularity > 0.3, (_, outline) => outline.HoleCount == 0,
            (_, outline) => outline.MinAreaRect.Angle == -90];

    [Test]
    public void RandomImagesAndRules([Values] bool multiValued)
    {
        using var reuse = new LabelResult();
        Gen.Select(
            MaskRecipe.Any, Gen.OneOf(Orders.ToArray()), Gen.Int[0, 5], Gen.Int[0, 15], Gen.OneOf<int?>(null, null, 3))
            .Seeded(40, sample =>
        {
            (MaskRecipe recipe, LabelOptions order, int ruleIndex, int flags, int? largest) = sample;
            LabelOptions limits = order with
            {
                MultiValued = multiValued,
                MinArea = (flags & 1) * 3,
                ExcludeBorder = (flags & 6) == 0,
                MeasureOutline = ruleIndex >= 3 || (flags & 8) == 0,
                Outputs = Everything,
            };
            LabelOptions quotas =
                limits with { KeepLargest = largest, KeepLargestPerValue = multiValued && (flags & 2) == 0 ? 2 : null };
            Func<Rect, ComponentOutline, bool> rule = ruleIndex < 3 ? BoxRules[ruleIndex] : OutlineRules[ruleIndex - 3];
            using Mat image = multiValued ? recipe.MakeClasses() : recipe.Make();
            using Answer offered = OptionsOracle.Label(image, limits);
            using Mat erased = Erase(image, offered, rule, out List<Rect> boxes);
            using Answer expected = OptionsOracle.Label(erased, quotas);

            var seen = new List<Rect>();
            Label(image, quotas with { Where = Record }, reuse).AssertMatches(expected);
            Assert.That(seen, Is.EqualTo(boxes));
            RegionOracle.AssertRegions(reuse, expected, quotas);
            using Mat kept = expected.Labels.GreaterThan(0);
            Oracle.AssertSame(kept, reuse.Mask);

            bool Record(Component part)
            {
                seen.Add(part.Box);
                return rule(part.Box, limits.MeasureOutline ? part.Outline : default);
            }
        });
    }

    [Test]
    public void RoundNuclei()
    {
        using Mat mask = Photos.Read(TestData.FindOrDraw("masks/nuclei-2.png"));
        using Answer all = Oracle.OpenCv(mask);
        using Mat erased = Erase(mask, all, (_, outline) => outline.Circularity > 0.8, out _);
        using Answer expected = Oracle.OpenCv(erased);
        using LabelResult result =
            Label(mask, new LabelOptions { MeasureOutline = true, Where = part => part.Outline.Circularity > 0.8 });
        Assert.That(expected.Count, Is.InRange(10, all.Count - 10));
        result.AssertMatches(expected);
    }

    [Test]
    public void ItSeesEveryMeasureOnTheCallingThread()
    {
        using Mat mask = Patterns.Noise(1200, 700, 0.25, grain: 8), grey = Patterns.Noise(1200, 700, 0.5, grain: 5);
        var options = new LabelOptions
        {
            MultiValued = true,
            MeasureShape = true,
            MeasureOutline = true,
            IntensityImage = grey,
            MinArea = 100,
        };
        using LabelResult all = Label(mask, options);
        var seen = new List<(Component Part, int Thread)>();
        using LabelResult none = Label(mask, options with { Where = Refuse });
        Assert.That((none.Count, seen.Count > 200), Is.EqualTo((1, true)));
        Assert.That(seen.Select(call => call.Thread), Is.All.EqualTo(Environment.CurrentManagedThreadId));
        Assert.That(seen.Select(call => Measures(call.Part)).SequenceEqual(all.Components.Select(Measures)));

        bool Refuse(Component part)
        {
            seen.Add((part, Environment.CurrentManagedThreadId));
            return false;
        }

        static object Measures(Component part) =>
            (part.Box, part.Area, part.Centroid, part.Value, part.Shape.Orientation, part.Intensity.Mean,
                part.Outline.Perimeter);
    }

    [Test]
    public void ItsExceptionReachesTheCallerAndTheLabelerGoesOn([Values] bool looksLikeADeviceFault)
    {
        using Mat mask = Patterns.Noise(100, 80, 0.25, grain: 3);
        using Answer expected = Oracle.OpenCv(mask);
        var options = new LabelOptions { MeasureOutline = true, Outputs = Everything };
        using LabelResult result = Label(mask, options);
        Exception thrown = looksLikeADeviceFault ? GpuFaultException.Impossible() : new FormatException();
        int calls = 0;
        Exception caught =
            Assert.Catch(
                () => Label(mask, options with { Where = _ => ++calls < 20 ? calls % 2 == 0 : throw thrown }, result));
        Assert.That((caught, calls), Is.EqualTo((thrown, 20)));
        Assert.That(() => result.ContourOf(1), Throws.InvalidOperationException.With.Message.Contain("failed"));
        Label(mask, options, result).AssertMatches(expected);
        RegionOracle.AssertRegions(result, expected, options);
    }

    [Test]
    public void ItMayLabelAnotherImageWithTheSameLabeler()
    {
        using Mat mask = Oracle.Parse("1110111/1010111/1110111"), inverse = mask.Equals(0);
        using LabelResult result = Label(mask, new LabelOptions { Where = HasAGap });
        Assert.That(result.Components.Select(part => part.Box), Is.EqualTo((Rect[])[new(0, 0, 3, 3)]));

        bool HasAGap(Component part)
        {
            using Mat inside = inverse[part.Box];
            using LabelResult gaps = Label(inside, new LabelOptions { Where = _ => true });
            return gaps.Count > 1;
        }
    }

    [Test]
    public void ItMayNotRefillOrDisposeTheResultBeingFilled([Values] bool disposes)
    {
        using Mat mask = Oracle.Parse("101");
        using var result = new LabelResult();
        Assert.That(
            () => Label(mask, new LabelOptions { Where = Meddle }, result),
            Throws.InvalidOperationException.With.Message.Contain("Where"));
        Assert.That(Label(mask, null, result).Count, Is.EqualTo(3));

        bool Meddle(Component part)
        {
            (disposes ? result.Dispose : (Action)(() => Label(mask, null, result)))();
            return true;
        }
    }

    [Test]
    public void AMeasureThatWasNotAskedForIsNamed()
    {
        using Mat mask = Oracle.Parse("101");
        Assert.That(
            () => Label(mask, new LabelOptions { Where = part => part.Outline.Area > 0 }),
            Throws.InvalidOperationException.With.Message.Contain("LabelOptions.MeasureOutline"));
    }

    /// <summary>The image with only those of the components that OpenCV's measures pass.</summary>
    private static Mat Erase(
        Mat image, Answer components, Func<Rect, ComponentOutline, bool> rule, out List<Rect> boxes)
    {
        var erased = new Mat(image.Size(), image.Type(), Scalar.All(0));
        boxes = [];
        for (int label = 1; label < components.Count; label++)
        {
            using Mat alone = RegionOracle.Alone(components, label, out Rect box), from = image[box], to = erased[box];
            boxes.Add(box);
            if (rule(box, RegionOracle.Outline(alone, box.Location)))
            {
                from.CopyTo(to, alone);
            }
        }

        return erased;
    }
}

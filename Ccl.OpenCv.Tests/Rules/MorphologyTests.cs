using Ccl.Core.Contract;
using Ccl.Core.Masks.Morphology;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Simd;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Tests.Robustness;

namespace Ccl.OpenCv.Tests.Rules;

public sealed class MorphologyTests : RunnerFixture
{
    [Test]
    public void RandomChainsMatchOpenCv()
    {
        const int Samples = 800;
        int mixed = 0;
        for (int seed = 0; seed < Samples; seed++)
        {
            using var random = new RandomRules(seed);
            Mat mask = random.Mask(random.Width(), random.Random.Next(1, random.Pick(4, 40, 130)));
            mixed += AssertParity(random.Chain(random.Pick(Recipe.NonZero, Recipe.AtMost(0))), mask) ? 1 : 0;
        }

        Assert.That(mixed, Is.AtLeast(Samples / 3));
    }

    /// <summary>Long rows are padded to whole vectors, and a tall image is cut into bands even on one thread.</summary>
    [Test]
    public void LargeImagesMatchOpenCv([Values(1471, 1472, 1535, 1536, 1920, 2049)] int width)
    {
        using var random = new RandomRules(width);
        Mat mask = random.Mask(width, 190);
        int mixed = Enumerable.Range(0, 6).Count(_ => AssertParity(random.Chain(Recipe.NonZero), mask));
        Assert.That(mixed, Is.AtLeast(2));
    }

    /// <summary>A lone pixel prints the whole element, so no offset can hide behind another.</summary>
    [Test]
    public void EveryLengthOfLineReachesExactlyAsFar([Values] bool isUpright)
    {
        using var random = new RandomRules(0);
        Mat dots = random.Own(new Mat(isUpright ? new Size(3, 420) : new Size(420, 3), MatType.CV_8UC1, Scalar.All(0)));
        foreach ((int along, int across) in (ReadOnlySpan<(int, int)>)[(0, 0), (210, 1), (419, 2)])
        {
            dots.Set(isUpright ? along : across, isUpright ? across : along, byte.MaxValue);
        }

        foreach (int length in Enumerable.Range(2, 140).Concat([255, 256, 257, 320, 321, 513, 838, 839, 840, 2000]))
        {
            Mat line = random.Element(MorphShapes.Rect, isUpright ? 1 : length, isUpright ? length : 1);
            AssertParity(Recipe.NonZero.Then(MorphTypes.Dilate, line), dots);
            AssertParity(Recipe.AtMost(0).Then(MorphTypes.Erode, line), dots);
        }
    }

    [Test]
    public void EveryElementOfThreeByThreeMatchesOpenCv()
    {
        using var random = new RandomRules(4);
        Mat mask = random.Noise(67, 9, density: 0.5);
        for (int bits = 1; bits < 1 << 9; bits++)
        {
            byte[] pixels = [.. Enumerable.Range(0, 9).Select(i => (byte)((bits >> i) & 1))];
            Mat element = random.Own(Mat.FromPixelData(3, 3, MatType.CV_8UC1, pixels));
            AssertParity(
                Recipe.NonZero.Then(bits % 2 == 0 ? MorphTypes.Open : MorphTypes.Close, element, 1 + (bits % 3)), mask);
        }
    }

    [Test]
    public void LargeAndRaggedElementsMatchOpenCv([Values(40, 75, 150)] int side)
    {
        using var random = new RandomRules(side);
        Mat dots = random.Own(new Mat(90, 200, MatType.CV_8UC1, Scalar.All(0)));
        dots.Set(0, 199, byte.MaxValue);
        dots.Set(50, 64, byte.MaxValue);
        foreach (Mat element in
            (Mat[])[random.Element(MorphShapes.Ellipse, side, side + 1), random.Noise(side, side, density: 0.2)])
        {
            Assert.That(AssertParity(Recipe.NonZero.Then(MorphTypes.Dilate, element), dots));
            Assert.That(AssertParity(Recipe.AtMost(0).Then(MorphTypes.Erode, element), dots));
        }
    }

    [Test]
    public void AnElementThatMissesTheImageFindsOnlyTheBorder(
        [Values(MorphTypes.Erode, MorphTypes.Dilate)] MorphTypes operation)
    {
        using var random = new RandomRules(5);
        Mat corner = random.Own(new Mat(41, 41, MatType.CV_8UC1, Scalar.All(0)));
        corner.Set(0, 0, byte.MaxValue);

        Assert.That(
            AssertParity(Recipe.NonZero.Then(operation, corner), random.Noise(20, 100, density: 0.5)), Is.False);
    }

    [Test]
    public void TheMostIterationsOfARectangleFillTheImage()
    {
        using var random = new RandomRules(6);
        PixelRule rule = PixelRule.NonZero.Dilate(random.Element(MorphShapes.Rect, 3, 3), int.MaxValue);
        Mat dot = random.Own(new Mat(70, 130, MatType.CV_8UC1, Scalar.All(0)));
        dot.Set(69, 129, byte.MaxValue);

        AssertParity(new Recipe(rule, (image, _, mask) => Cv2.Compare(image, 0, mask, CmpTypes.GE)), dot);
    }

    [Test]
    public void ARectangleCostsTheLogarithmOfItsSides([Values(15, 101, 1001)] int side)
    {
        using Mat square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(side, side));
        RulePlan plan = Plan(PixelRule.NonZero.Dilate(square), 1920, 1080);

        int taps = plan.DilationOf(plan.Steps[^1]).Passes.ToArray().Sum(pass => pass.TapCount);
        Assert.That(taps, Is.InRange(2, 2 * ((2 * Math.Log2(side)) + 2)));
    }

    /// <summary>The source, the scratch and the target each end, or start, at a page that cannot be touched.</summary>
    [Test]
    public void ADilationKeepsToTheMemoryThatItsPlanAsksFor([Values] bool atEnd)
    {
        DilateAmongGuardPages<Simd128>(atEnd);
        DilateAmongGuardPages<Simd256>(atEnd);
        DilateAmongGuardPages<Simd512>(atEnd);
    }

    private static unsafe void DilateAmongGuardPages<TSimd>(bool atEnd)
        where TSimd : unmanaged, ISimd<TSimd>
    {
        const int GuardedWords = 1024;
        using GuardedMemory sourcePages = new(), scratchPages = new(), targetPages = new();
        int tried = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            using var random = new RandomRules(seed);
            PixelRule rule = PixelRule.NonZero.Dilate(random.Element());
            if (!rule.ToString().Contains('.'))
            {
                continue;
            }

            RulePlan whole = Plan(rule, random.Width(), height: 200);
            DilationPlan plan = whole.DilationOf(whole.Steps[^1]);
            nint count = random.Random.Next(1, 70) * whole.Layout.Pitch;
            nint sourceWords = count + (2 * plan.Margin);
            nint scratchWords = plan.SlotCount * Dilator<TSimd>.SlotWords(plan, count);
            if (Math.Max(sourceWords, scratchWords) > GuardedWords)
            {
                continue;
            }

            Span<ulong> sourceSpan = sourcePages.Span<ulong>((int)sourceWords, atEnd),
                targetSpan = targetPages.Span<ulong>((int)count, atEnd);
            sourceSpan.Fill(ulong.MaxValue);
            targetSpan.Clear();
            fixed (ulong* source = sourceSpan, target = targetSpan,
                scratch = scratchPages.Span<ulong>((int)scratchWords, atEnd))
            {
                Dilator<TSimd>.Dilate(plan, source + plan.Margin, target, count, flip: 0, scratch);
            }

            Assert.That(targetSpan.ContainsAnyExcept(plan.Passes[^1].TapCount == 0 ? 0 : ulong.MaxValue), Is.False);
            tried++;
        }

        Assert.That(tried, Is.AtLeast(150));
    }

    private static RulePlan Plan(PixelRule rule, int width, int height)
    {
        using var holder = Holder.Rent();
        LabelRequest request = default;
        request.Format = new PixelFormat(PixelFormat.Byte, 1);
        rule.ApplyTo(ref request, holder, nameof(rule));
        var plan = new RulePlan(vectorBytes: 32);
        plan.Prepare(request.Rule, new RuleTarget(request.Format, width, height, Depth: 1, HoleFilling.None));
        return plan;
    }
}

using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using CsCheck;
using Size = OpenCvSharp.Size;

namespace Ccl.OpenCv.Tests.Objects;

public sealed class JoinTests(Target target) : ObjectFixture(target)
{
    private static readonly Gen<int> Gaps = Gen.OneOf(Gen.Const(0), Gen.Int[0, 4], Gen.Int[0, 12]);

    private static readonly Gen<LabelOptions> Joins = Gen.Select(
        Selections,
        Gen.OneOf(Gaps, Gaps, Gaps, Gen.OneOf(62, 63, 64, 100, int.MaxValue)),
        Gen.OneOf(Gaps, Gaps, Gaps, Gaps, Gen.Const(int.MaxValue)),
        (options, columns, rows) => options with { JoinWithin = new Size(columns, rows) });

    [Test]
    public void AGapIsCountedInPixelsBetween()
    {
        using Mat mask = Oracle.Parse("110011000011");
        using LabelResult result = Label(mask, new LabelOptions { JoinWithin = new Size(2, 0) });
        Assert.That(result.Components.Select(part => (part.Area, part.Centroid.X)), Is.EqualTo([(4, 2.5), (2, 10.5)]));
    }

    [TestCase("1001/0000/0100", 1, 1, "1001/0000/0100")]
    [TestCase("1001/0000/0100", 0, 1, "1002/0000/0100")]
    [TestCase("1001/0000/0100", 1, 0, "1002/0000/0300")]
    [TestCase("0001/1000", 0, 0, "0001/2000")]
    public void GroupsAreNumberedInRasterOrder(string picture, int columns, int rows, string labels)
    {
        using Mat mask = Oracle.Parse(picture), expected = Oracle.Parse(labels);
        using LabelResult result = Label(mask, new LabelOptions { JoinWithin = new Size(columns, rows) });
        Assert.That(result.Labels.Ints(), Is.EqualTo(expected.Ints()));
    }

    [Test]
    public void MasksMatchTheDefinition()
    {
        using var reuse = new LabelResult();
        Gen.Select(Sizes, Joins, Gen.Int[0, 1 << 30]).Seeded(90, sample =>
        {
            using Mat mask = Specks(sample.Item1, sample.Item2, sample.Item3);
            AssertPlain(mask, sample.Item2, reuse);
        });
    }

    [Test]
    public void OnlyEqualValuesJoin([Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int depth) =>
        Gen.Select(Sizes, Joins, Gen.Int[0, 1 << 29], Gen.OneOf<int?>(null, null, 2)).Seeded(15, sample =>
        {
            (Size size, LabelOptions options, int seed, int? quota) = sample;
            using Mat low = Specks(size, options, seed + depth), high = Specks(size, options, (2 * seed) + depth);
            using Mat image = Classes(low, high, depth);
            int? background = size.Width * size.Height < 600 ? null : 0;
            AssertPlain(
                image, options with { MultiValued = true, Background = background, KeepLargestPerValue = quota });
        });

    /// <summary>Enough runs for several threads, with groups that cross from one's share to the next.</summary>
    [TestCase(false, 2, 7)]
    [TestCase(true, 2, 7)]
    [TestCase(false, 8, 0)]
    public void ManyRunsMatchTheDefinition(bool multiValued, int columns, int rows)
    {
        using Mat low = Patterns.Noise(700, 500, 0.03);
        using Mat high = Patterns.Noise(700, 500, multiValued ? 0.03 : 0, seed: 2);
        using Mat image = Classes(low, high, MatType.CV_8U);
        AssertPlain(image, new LabelOptions { JoinWithin = new Size(columns, rows), MultiValued = multiValued });
    }

    [Test]
    public void TheJoinComesAfterTheHoles()
    {
        using Mat mask = Oracle.Parse("11100111/10100101/11100111");
        using LabelResult result = Label(mask, new LabelOptions { JoinWithin = new Size(2, 0), FillHoles = true });
        Assert.That(result.Components.Select(part => part.Area), Is.EqualTo([18]));
    }

    [Test]
    public void PixelsMayChangeDuringTheCall() => AssertSurvivesACamera(new() { JoinWithin = new Size(1, 0) });

    /// <summary>About as dense as it takes for groups to form, but not to swallow everything.</summary>
    private static Mat Specks(Size size, LabelOptions options, int seed)
    {
        var random = new Random(seed);
        Size gap = options.JoinWithin.Value;
        double reach = (Math.Min(gap.Width, size.Width) + 1.5) * (Math.Min(gap.Height, size.Height) + 1.5);
        Mat mask =
            Patterns.Noise(size.Width, size.Height, (0.2 + random.NextDouble()) / reach, random.Next(1, 4), seed);
        for (int bars = random.Next(4); bars > 0; bars--)
        {
            int y = random.Next(size.Height);
            mask.Line(random.Next(size.Width), y, random.Next(size.Width), y + random.Next(3), Scalar.White);
        }

        return mask;
    }
}

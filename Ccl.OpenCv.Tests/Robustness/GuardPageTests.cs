using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

public sealed class GuardPageTests(Target target) : TargetFixture(target)
{
    private static IEnumerable<int> Widths => Enumerable.Range(1, 136).Concat([191, 192, 193, 255, 256, 257]);

    [Test]
    public void NoRowOfAMatIsOverrun([Values] bool atEnd)
    {
        using GuardedMemory imagePages = new(), labelPages = new(), statsPages = new(), centroidPages = new();
        foreach (int width in Widths)
        {
            foreach ((LabelOptions order, MatType type) in Orders.Zip(
                [MatType.CV_16UC1, MatType.CV_32SC1, MatType.CV_32SC1]))
            {
                using Mat noise = Patterns.Noise(width, 5, 0.6, seed: width),
                    image = imagePages.Mat(5, width, MatType.CV_8UC1, atEnd);
                noise.CopyTo(image);
                using Answer expected = Oracle.OpenCv(noise, order, type);
                using Mat labels = labelPages.Mat(5, width, type, atEnd), stats = statsPages.Mat(
                    expected.Count, 5, MatType.CV_32SC1, atEnd),
                    centroids = centroidPages.Mat(expected.Count, 2, MatType.CV_64FC1, atEnd);
                (nint, nint, nint) guarded = (labels.Data, stats.Data, centroids.Data);
                Assert.That(
                    expected.Difference(
                        LabelInto(image, labels, stats, centroids, order, type), labels, stats, centroids), Is.Null);
                Assert.That((labels.Data, stats.Data, centroids.Data), Is.EqualTo(guarded));
            }
        }
    }

    [Test]
    public void NoRowOfANarrowTallMatIsOverrun([Values] bool atEnd)
    {
        const int Height = 225;
        using GuardedMemory imagePages = new(), labelPages = new();
        foreach ((int width, LabelOptions order) in Enumerable.Range(2, 3)
            .SelectMany(_ => Orders, (width, order) => (width, order)))
        {
            using Mat noise = Patterns.Noise(width, Height, 0.6, seed: width);
            using Mat image = imagePages.Mat(Height, width, MatType.CV_8UC1, atEnd),
                labels = labelPages.Mat(Height, width, MatType.CV_32SC1, atEnd);
            noise.CopyTo(image);
            using Answer expected = Oracle.OpenCv(noise, order);
            LabelInto(image, labels, null, null, order);
            Oracle.AssertSame(expected.Labels, labels);
        }
    }

    [Test]
    public void NoRowOfAMultiValuedOrGreyImageIsOverrun([Values] bool atEnd)
    {
        using GuardedMemory imagePages = new(), greyPages = new();
        foreach ((int width, MatType type) in Widths.SelectMany(
            _ => new[] { MatType.CV_8UC1, MatType.CV_16UC1, MatType.CV_32SC1 }, (width, type) => (width, type)))
        {
            using Mat noise = Patterns.Noise(width, 3, 0.6, seed: width), image = imagePages.Mat(3, width, type, atEnd),
                grey = greyPages.Mat(3, width, type == MatType.CV_8UC1 ? type : MatType.CV_16UC1, atEnd);
            noise.ConvertTo(image, type);
            using Answer expected = Oracle.OpenCv(noise, Orders[2]);
            using LabelResult result = Label(image, new LabelOptions { MultiValued = true, IntensityImage = grey });
            result.AssertMatches(expected);
        }
    }

    [Test]
    public void NoSpanIsOverrun([Values] bool atEnd)
    {
        using GuardedMemory imagePages = new(), labelPages = new(), maskPages = new();
        var options =
            new LabelOptions { FillHoles = true, MinArea = 2, Outputs = LabelOutputs.Labels | LabelOutputs.Mask };
        foreach (int width in Widths)
        {
            using Mat noise = Patterns.Noise(width, 5, 0.6, seed: width);
            using Answer expected = Options.OptionsOracle.Label(noise, options);
            Span<byte> image = imagePages.Span<byte>(5 * width, atEnd), mask = maskPages.Span<byte>(5 * width, atEnd);
            Span<int> labels = labelPages.Span<int>(5 * width, atEnd);
            noise.AsSpan<byte>().CopyTo(image);
            FromTarget(Labeler.Label(image, width, 5, width, labels, options, mask: mask)).Dispose();
            Assert.That(labels.ToArray(), Is.EqualTo(expected.Labels.Ints()));
            Assert.That(mask.ToArray(), Is.EqualTo(expected.Labels.Ints().Select(label => label == 0 ? 0 : 255)));
        }
    }
}

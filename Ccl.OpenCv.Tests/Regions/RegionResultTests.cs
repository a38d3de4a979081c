using System.Runtime.InteropServices;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Robustness;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>What a result does with its regions once a back end has filled it.</summary>
public sealed class RegionResultTests
{
    private static readonly LabelOptions Regions = new() { Outputs = LabelOutputs.Regions };

    [Test]
    public void EachDepthAndChannelCountIsMeasured(
        [Range(MatType.CV_8U, MatType.CV_64F)] int depth, [Range(1, 4)] int channels, [Values] bool atEnd)
    {
        using var memory = new GuardedMemory();
        using Mat mask = Patterns.Noise(61, 20, 0.4),
            image = memory.Mat(20, 61, MatType.MakeType(depth, channels), atEnd);
        double range = depth <= MatType.CV_8S ? 256 : depth <= MatType.CV_16S ? 65536 : 2e9;
        double lowest = depth is MatType.CV_8U or MatType.CV_16U ? 0 : -range / 2;
        new RNG(3).Fill(image, DistributionType.Uniform, Scalar.All(lowest), Scalar.All(lowest + range));
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        IReadOnlyList<PixelStatistics> statistics = result.MeasurePixels(image);
        Assert.That(statistics, Has.Count.EqualTo(expected.Count - 1).And.Count.GreaterThan(10));
        for (int label = 1; label < expected.Count; label++)
        {
            using Mat alone = RegionOracle.Alone(expected, label, out Rect box), pixels = image[box];
            Assert.That(RegionOracle.Difference(pixels, alone, statistics[label - 1]), Is.Null);
        }
    }

    [TestCase(MatType.CV_16U, 1_000)]
    [TestCase(MatType.CV_32F, 1_000)]
    [TestCase(7, 1_000)]
    [TestCase(MatType.CV_32F, 16_000_000)]
    [TestCase(MatType.CV_64F, 1e12)]
    public void ASmallSpreadFarFromZeroKeepsItsDeviation(int depth, double level)
    {
        using Mat mask = Patterns.Named["solid"](1000, 1000), board = Patterns.Named["chessboard"](1000, 1000),
            image = new();
        board.ConvertTo(image, MatType.MakeType(depth, 1), 1 / 255.0, level);
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        PixelStatistics all = result.MeasurePixels(image).Single();
        Assert.That(
            (all.Min[0], all.Max[0], all.Mean[0], all.StdDev[0]), Is.EqualTo((level, level + 1, level + 0.5, 0.5)));
    }

    [Test]
    public void ANaNSpoilsOnlyItsOwnChannelAndComponent([Range(0, 4)] int x)
    {
        using Mat mask = Oracle.Parse("1111101"), image = new(1, 7, MatType.CV_32FC3, Scalar.All(2));
        image.Set(0, x, new Vec3f(float.NaN, 2, float.PositiveInfinity));
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        IReadOnlyList<PixelStatistics> statistics = result.MeasurePixels(image);
        Assert.That(Channel(statistics[0], 0), Is.All.NaN);
        Assert.That(Channel(statistics[0], 1), Is.EqualTo((double[])[2, 2, 2, 0]));
        Assert.That(
            Channel(statistics[0], 2),
            Is.EqualTo((double[])[2, double.PositiveInfinity, double.PositiveInfinity, double.NaN]));
        Assert.That(Channel(statistics[1], 0), Is.EqualTo((double[])[2, 2, 2, 0]));

        static double[] Channel(PixelStatistics of, int i) => [of.Min[i], of.Max[i], of.Mean[i], of.StdDev[i]];
    }

    [Test]
    public void StatisticsOutliveTheNextImageAndTheResult()
    {
        using Mat mask = Oracle.Parse("1101"), first = Oracle.Parse("2479"), second = Oracle.Parse("1131");
        LabelResult result = mask.GpuConnectedComponents(Regions);
        IReadOnlyList<PixelStatistics> early = result.MeasurePixels(first), late = result.MeasurePixels(second);
        result.Dispose();
        Assert.That(early.Concat(late).Select(part => part.Mean[0]), Is.EqualTo((double[])[3, 9, 1, 1]));
    }

    [Test]
    public void AnImageThatCannotBeMeasuredIsRefused()
    {
        using Mat mask = Oracle.Parse("101/101"), turned = new(3, 2, MatType.CV_8UC1),
            five = new(2, 3, MatType.CV_8UC(5));
        using var volume = new Mat([2, 3, 2], MatType.CV_8UC1);
        Mat gone = mask.Clone();
        gone.Dispose();
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        Assert.That(
            () => result.MeasurePixels(turned),
            Throws.ArgumentException.With.Message.Contain("2x3").And.Message.Contain("3x2"));
        Assert.That(() => result.MeasurePixels(five), Throws.ArgumentException.With.Message.Contain("5 channels"));
        Assert.That(() => result.MeasurePixels(volume), Throws.ArgumentException.With.Message.Contain("3 dimensions"));
        Assert.That(() => result.MeasurePixels(null), Throws.ArgumentNullException);
        Assert.That(() => result.MeasurePixels(gone), Throws.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void ALabelOutOfRangeIsRefused([Values(int.MinValue, -1, 0, 3, int.MaxValue)] int label)
    {
        using Mat mask = Oracle.Parse("101");
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        Assert.That(
            Views(result, label),
            Is.All.Matches(Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contain("labels 1 to 2")));
    }

    [Test]
    public void RegionsThatWereNotAskedForAreNamed([Values] bool measuresOutline)
    {
        using Mat mask = Oracle.Parse("101");
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        mask.GpuConnectedComponents(new LabelOptions { MeasureOutline = measuresOutline }, result);
        Action[] views = [.. Views(result, 1), () => result.MeasurePixels(mask)];
        Assert.That(
            views, Is.All.Matches(Throws.InvalidOperationException.With.Message.Contain("LabelOutputs.Regions")));
        result.Dispose();
        Assert.That(views, Is.All.Matches(Throws.TypeOf<ObjectDisposedException>()));
    }

    [Test]
    public unsafe void AMaskIsPaintedWholeAndWithinItsMemory(
        [Values] bool atEnd, [Values(1, 31, 64, 65, 200)] int width)
    {
        using var memory = new GuardedMemory();
        foreach (int height in (int[])[1, 2, 5, 40])
        {
            using Mat expected = Patterns.Where(width, height, (x, y) => x == 0 || ((x * x) + y) % 97 < 60);
            Span<byte> pixels = memory.Span<byte>(width * height, atEnd);
            pixels.Fill(7);
            fixed (byte* first = pixels)
            {
                PixelRun[] runs = RegionOracle.Runs(expected, new Point(9, 4));
                MaskWriter.Write(MemoryMarshal.Cast<PixelRun, Core.Contract.PixelRun>(runs), left: 9, width, first);
            }

            Assert.That(pixels.SequenceEqual(expected.AsSpan<byte>()), $"{height} rows");
        }
    }

    [Test]
    public void ManyThreadsReadOneResult()
    {
        using Mat mask = Patterns.Noise(300, 200, 0.35, grain: 4);
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = mask.GpuConnectedComponents(Regions);
        Parallel.For(0, 8, _ => RegionOracle.AssertRegions(result, expected, Regions));
    }

    [Test]
    public void AReaderSeesOneWholeFrameWhileAnotherThreadRefills()
    {
        using Mat wide = Patterns.Noise(400, 60, 0.9), tall = Patterns.Noise(50, 300, 0.8);
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var result = new LabelResult();
        string[][] frames = [.. new[] { wide, tall }.Select(mask =>
        {
            labeler.Label(mask, Regions, result);
            return Enumerable.Range(0, 3).Select(Read).ToArray();
        })];
        int reads = 0;
        var reader = Task.Factory.StartNew(
            () =>
            {
                while (reads < 150)
                {
                    try
                    {
                        int view = reads % 3;
                        Assert.That(Read(view), Is.AnyOf(frames[0][view], frames[1][view]));
                        reads++;
                    }
                    catch (InvalidOperationException)
                    {
                        // The result was between two frames.
                    }
                }
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        for (int frame = 0; !reader.IsCompleted; frame++)
        {
            labeler.Label(frame % 2 == 0 ? wide : tall, Regions, result);
            Thread.Sleep(frame % 3 / 2);
        }

        reader.GetAwaiter().GetResult();

        string Read(int view)
        {
            using Mat mask = view == 0 ? result.MaskOf(1) : null;
            return view == 0 ? Convert.ToBase64String(mask.AsSpan<byte>())
                : view == 1 ? string.Concat(result.ContourOf(1))
                : $"{PolygonOracle.ToGeometry(result.PolygonsOf(1)).Area}";
        }
    }

    [Test]
    public void AWarmCallAllocatesNothingThatGrowsWithTheImage()
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var result = new LabelResult();
        using Mat mask = Patterns.Noise(1000, 700, 0.3);
        LabelOptions options = Regions with { MeasureOutline = true, Where = part => part.Outline.Area > 1 };
        long bytes = Allocations.OfWarmCall(() => labeler.Label(mask, options, result));
        Assert.That(result.Count, Is.GreaterThan(5000));
        Assert.That(bytes, Is.LessThan(2048));
    }

    [Test]
    public void AHugeComponentDoesNotPinItsScratch()
    {
        const long Kept = 16 << 20;
        using var time = new ManualTime();
        using ComponentLabeler labeler = Target.Cpus.First().Open(time);
        using Mat huge = Patterns.Named["chessboard"](1500, 1500), small = Oracle.Parse("11");
        labeler.Label(huge, Regions).Dispose();
        long withoutOutlines = labeler.RetainedBytes;
        labeler.Label(huge, Regions with { MeasureOutline = true }).Dispose();
        Assert.That(labeler.RetainedBytes - withoutOutlines, Is.GreaterThan(Kept));
        for (int period = 0; period < 3; period++)
        {
            labeler.Label(small, Regions with { MeasureOutline = true }).Dispose();
            time.Advance(TrimTimer.Period);
        }

        Assert.That(labeler.RetainedBytes, Is.LessThan(Kept));
    }

    private static Action[] Views(LabelResult result, int label) =>
    [
        () => result.RunsOf(label), () => result.MaskOf(label),
        () => result.ContourOf(label), () => result.PolygonsOf(label),
    ];
}

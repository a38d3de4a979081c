using System.Reflection;
using Ccl.Core.Boundary;
using Ccl.Core.Contract;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>Each overload stands in for OpenCvSharp's, with every kind of input and output.</summary>
public sealed class FindContoursTests
{
    private const RetrievalModes Tree = RetrievalModes.Tree;
    private const ContourApproximationModes Simple = ContourApproximationModes.ApproxSimple;

    private delegate void MatFinder(
        Mat image, out Mat[] contours, OutputArray hierarchy, RetrievalModes mode, ContourApproximationModes method,
        Point? offset);

    [Test]
    public void TheSignaturesAreOpenCvSharps()
    {
        Assert.That(Signatures(typeof(GpuCv2), ""), Has.Count.EqualTo(4).And.EquivalentTo(Signatures(typeof(Cv2), "")));
        Assert.That(
            Signatures(typeof(MatExtensions), "Gpu"),
            Has.Count.EqualTo(4).And.EquivalentTo(Signatures(typeof(Mat), "")));
    }

    [Test]
    public void EachOverloadGivesOpenCvsAnswer(
        [Values] ContourApproximationModes method, [Values(RetrievalModes.List, Tree)] RetrievalModes mode)
    {
        var offset = new Point(-7, 300);
        using Mat mask = Patterns.Noise(90, 60, 0.55, grain: 2), rows = new();
        var expected = ContourAnswer.OpenCv(mask, mode, method, offset);
        mask.GpuFindContours(out Point[][] contours, out HierarchyIndex[] hierarchy, mode, method, offset);
        mask.GpuFindContours(out Mat[] mats, rows, mode, method, offset);

        Assert.That(contours, Has.Length.GreaterThan(50));
        Assert.That(expected.Difference(new ContourAnswer(contours, hierarchy)), Is.Null);
        HierarchyIndex[] fromRows = [.. rows.AsSpan<Vec4i>().ToArray().Select(HierarchyIndex.FromVec4i)];
        Assert.That(expected.Difference(new ContourAnswer(Read(mats), fromRows)), Is.Null);
        Assert.That(
            mask.GpuFindContoursAsArray(mode, method, offset),
            Is.EqualTo(mask.FindContoursAsArray(mode, method, offset)));
        Assert.That(
            Read(mask.GpuFindContoursAsMat(mode, method, offset)),
            Is.EqualTo(Read(mask.FindContoursAsMat(mode, method, offset))));
    }

    [Test]
    public void LabelImagesArePassedToOpenCv(
        [Values(RetrievalModes.CComp, RetrievalModes.FloodFill)] RetrievalModes mode)
    {
        using Mat mask = Patterns.Noise(40, 30, 0.4, grain: 2), labels = new();
        Cv2.ConnectedComponents(mask, labels);
        AssertParity(labels, mode);
    }

    [Test]
    public void EachKindOfHierarchyIsLeftAsOpenCvLeavesIt([Values("000/000", "111/101/111")] string picture)
    {
        using Mat mask = Oracle.Parse(picture);
        Assert.That(Outcomes(MatExtensions.GpuFindContours), Is.EqualTo(Outcomes(OpenCv)));

        static void OpenCv(
            Mat image, out Mat[] contours, OutputArray hierarchy, RetrievalModes mode, ContourApproximationModes method,
            Point? offset) =>
            image.FindContours(out contours, hierarchy, mode, method, offset);

        string[] Outcomes(MatFinder find)
        {
            using Mat other = new(3, 3, MatType.CV_32FC1), whole = new(2, 3, MatType.CV_32SC4, Scalar.All(7)),
                view = whole[new Rect(0, 0, 2, 1)];
            using var downloaded = new Mat();
            using var device = new UMat(3, 3, MatType.CV_32FC1);
            List<Vec4i> list = [new(9, 9, 9, 9)];
            foreach (OutputArray hierarchy in (OutputArray[])[other, view, device, OutputArray.Create(list)])
            {
                find(mask, out Mat[] contours, hierarchy, Tree, Simple, null);
                Read(contours);
            }

            device.CopyTo(downloaded);
            return [.. new[] { other, whole, view, downloaded }.Select(
                mat => $"{mat.Size()} {mat.Type()} {mat.Dump()}"),
                string.Join(' ', list)];
        }
    }

    [Test]
    public void EachKindOfImageIsRead()
    {
        using Mat mask = Patterns.Noise(70, 20, 0.5);
        using var device = new UMat();
        using MatExpr inverse = ~mask;
        mask.CopyTo(device);
        AssertParity(device, Tree);
        AssertParity(inverse, Tree);
        AssertParity(InputArray.Create(new byte[,] { { 1, 0, 1 } }), Tree);
        AssertParity(InputArray.Create(new byte[] { 1, 0, 1 }), Tree);
    }

    [TestCase(0, 0)]
    [TestCase(0, 5)]
    [TestCase(5, 0)]
    public void AnEmptyMatHasNoContours(int rows, int columns)
    {
        using var mask = new Mat(rows, columns, MatType.CV_8UC1);
        AssertParity(mask, Tree);
        Assert.That(mask.GpuFindContoursAsMat(Tree, Simple), Is.Empty);
    }

    [Test]
    public void AnOffsetMayBeHuge(
        [Values(Simple, ContourApproximationModes.ApproxNone)] ContourApproximationModes method)
    {
        using Mat mask = Patterns.Noise(20, 20, 0.6);
        var offset = new Point(int.MaxValue - 99, int.MinValue + 99);
        Assert.That(
            ContourAnswer.OpenCv(mask, Tree, method, offset).Difference(ContourAnswer.Ours(mask, Tree, method, offset)),
            Is.Null);
    }

    [Test]
    public void DeepNestingNeedsNoStack()
    {
        const int Depth = 1200, Side = (2 * Depth) + 1;
        using Mat rings =
            Patterns.Where(Side, Side, (x, y) => Math.Max(Math.Abs(x - Depth), Math.Abs(y - Depth)) % 2 == 0);
        ContourAnswer actual = null;
        var thread = new Thread(() => actual = ContourAnswer.Ours(rings, Tree, Simple), maxStackSize: 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.That(actual.Hierarchy.Select(row => row.Parent), Is.EqualTo(Enumerable.Range(-1, Depth + 1)));
        Assert.That(ContourAnswer.OpenCv(rings, Tree, Simple).Difference(actual), Is.Null);
    }

    [Test]
    public void EveryMixOfTypeModeAndMethodFailsOrWorksAsInOpenCv([Values(0, 6)] int side)
    {
        var outcomes =
            from depth in Enumerable.Range(0, 8)
            from channels in (int[])[1, 3]
            from mode in Enumerable.Range(-1, 7)
            from method in (int[])[-1, 1, 2, 3, 6]
            select (Type: MatType.MakeType(depth, channels), Mode: (RetrievalModes)mode,
                Method: (ContourApproximationModes)method);
        foreach ((MatType type, RetrievalModes mode, ContourApproximationModes method) in outcomes)
        {
            using var image = new Mat(side, side, type, Scalar.All(1));
            Assert.That(
                Outcome(() => GpuCv2.FindContoursAsArray(image, mode, method)),
                Is.EqualTo(Outcome(() => Cv2.FindContoursAsArray(image, mode, method))),
                $"{type}, {mode}, {method}");
        }

        static string Outcome(Func<Point[][]> find)
        {
            try
            {
                return $"{find().Length} contours";
            }
            catch (OpenCVException error)
            {
                return $"{error.Status}";
            }
        }
    }

    [Test]
    public void ARefusalSaysHowToMendTheCall()
    {
        using Mat colour = new(4, 4, MatType.CV_8UC3), labels = new(4, 4, MatType.CV_32SC1),
            mask = new(4, 4, MatType.CV_8UC1);
        using var volume = new Mat([3, 3, 3], MatType.CV_8UC1);
        using var empty = new Mat(0, 4, MatType.CV_8UC1);
        Assert.That(Refusal(colour, Tree, Simple).Message, Does.Contain("CV_8UC3").And.Contain("CvtColor"));
        Assert.That(
            Refusal(labels, Tree, Simple).Message,
            Does.Contain("CV_32SC1").And.Contain("Tree").And.Contain("Cv2.InRange"));
        Assert.That(Refusal(mask, RetrievalModes.FloodFill, Simple).Message, Does.Contain("FloodFill needs CV_32SC1"));
        Assert.That(Refusal(mask, (RetrievalModes)9, Simple).Message, Does.Contain("mode is 9"));
        Assert.That(Refusal(mask, Tree, (ContourApproximationModes)9).Message, Does.Contain("method is 9"));
        Assert.That(
            Refusal(empty, RetrievalModes.CComp, (ContourApproximationModes)5).Message, Does.Contain("empty image"));
        Assert.That(
            Refusal(volume, Tree, Simple),
            Has.Message.Contain("3 dimensions").And.Property("Status").EqualTo(ErrorCode.StsAssert));

        static OpenCVException Refusal(Mat image, RetrievalModes mode, ContourApproximationModes method) =>
            Assert.Throws<OpenCVException>(() => image.GpuFindContoursAsArray(mode, method));
    }

    [Test]
    public void NullAndDisposedMatsAreRefused(
        [Values(Simple, ContourApproximationModes.ApproxTC89L1)] ContourApproximationModes method)
    {
        using Mat mask = Oracle.Parse("010"), rows = new();
        var gone = new Mat(3, 3, MatType.CV_8UC1);
        gone.Dispose();
        Assert.Throws<ArgumentNullException>(() => GpuCv2.FindContoursAsArray(null, Tree, method));
        Assert.Throws<ArgumentNullException>(() => ((Mat)null).GpuFindContoursAsMat(Tree, method));
        Assert.Throws<ArgumentNullException>(() => mask.GpuFindContours(out _, null, Tree, method));
        Assert.Throws<ArgumentNullException>(() => mask.GpuFindContours(out _, (Mat)null, Tree, method));
        Assert.Throws<ObjectDisposedException>(() => gone.GpuFindContours(out _, out _, Tree, method));
        Assert.Throws<ObjectDisposedException>(() => gone.GpuFindContours(out _, rows, Tree, method));
        Assert.Throws<ObjectDisposedException>(() => mask.GpuFindContours(out _, gone, Tree, method));
    }

    [Test]
    public void ManyThreadsCallAtOnce() =>
        Parallel.For(0, 32, new ParallelOptions { MaxDegreeOfParallelism = 8 }, seed =>
    {
        using Mat mask = Patterns.Noise(1100 + seed, 1000, 0.5, grain: 24, seed);
        AssertParity(mask, Tree);
    });

    [Test]
    public void MemoryIsWhatTheManualSays([Values("chessboard", "dots", "spiral", "solid")] string pattern)
    {
        const long Fixed = 64 << 10;
        using var limit = new ThreadLimit(1);
        using var pool = new RegionEndpoint();
        using Mat mask = Patterns.Named[pattern](640, 480);
        Point[][] contours = FoundContours.In(mask, Tree, Simple, null, ContourForms.Arrays, pool).Arrays;
        long bytes = (72L * RegionOracle.Runs(mask, default).Length) + (92L * contours.Length)
            + (8L * contours.Max(contour => contour.Length));
        Assert.That(pool.Ask<long>(Verb.CountRetainedBytes), Is.InRange(bytes / 2, (1.5 * bytes) + Fixed));
    }

    [Test]
    public void AMaskThatIsOverwrittenDuringTheCallGivesSomeContours()
    {
        using Mat first = Patterns.Noise(1100, 900, 0.5, grain: 9), second = Patterns.Noise(1100, 900, 0.2, grain: 5);
        using Mat mask = first.Clone();
        var calls = Task.Run(() =>
        {
            var frame = new Rect(default, mask.Size());
            for (int call = 0; call < 20; call++)
            {
                Point[][] contours = mask.GpuFindContoursAsArray((RetrievalModes)(call % 4), Simple);
                Assert.That(contours.Length > 0 && contours.All(contour => contour.All(frame.Contains)));
            }
        });
        for (int frame = 0; !calls.IsCompleted; frame++)
        {
            (frame % 2 == 0 ? second : first).CopyTo(mask);
        }

        calls.GetAwaiter().GetResult();
    }

    [Test]
    public void AHugeMaskDoesNotPinItsBuffers()
    {
        const long Kept = 16 << 20;
        using var time = new ManualTime();
        using var pool = new RegionEndpoint(ScanSettings.Default, time);
        using Mat huge = Patterns.Named["dots"](1500, 1500), small = Oracle.Parse("101");
        FoundContours.In(huge, Tree, Simple, null, ContourForms.Arrays, pool);
        Assert.That(pool.Ask<long>(Verb.CountRetainedBytes), Is.GreaterThan(2 * Kept));
        time.Advance(TrimTimer.Period);
        time.Advance(TrimTimer.Period);
        Assert.That(pool.Ask<long>(Verb.CountRetainedBytes), Is.LessThan(Kept));
        var found = FoundContours.In(small, Tree, Simple, null, ContourForms.Arrays | ContourForms.Hierarchy, pool);
        Assert.That(found.Arrays, Is.EqualTo(small.FindContoursAsArray(Tree, Simple)));
    }

    private static void AssertParity(InputArray image, RetrievalModes mode) =>
        Assert.That(
            ContourAnswer.OpenCv(image, mode, Simple).Difference(ContourAnswer.Ours(image, mode, Simple)), Is.Null);

    private static Point[][] Read(IEnumerable<Mat> contours) => [.. contours.Select(contour =>
    {
        using (contour)
        {
            Assert.That((contour.Cols, contour.Type()), Is.EqualTo((1, MatType.CV_32SC2)));
            return contour.AsSpan<Point>().ToArray();
        }
    })];

    private static List<string> Signatures(Type type, string prefix) =>
        [.. from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance)
            where method.Name.StartsWith($"{prefix}FindContours", StringComparison.Ordinal)
            let parameters = method.GetParameters().Skip(prefix.Length == 0 ? 0 : 1)
            select $"{method.ReturnType} {method.Name[prefix.Length..]}"
                + string.Concat(
                    parameters.Select(
                        parameter => $", {parameter.ParameterType} {parameter.Name} {parameter.IsOptional}"))];
}

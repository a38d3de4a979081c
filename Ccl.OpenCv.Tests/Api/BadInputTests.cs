using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Api;

public sealed class BadInputTests
{
    private static IEnumerable<TestCaseData> Nonsense =>
        from pair in new (string Option, LabelOptions Options)[]
        {
            ("MinArea", new() { MinArea = -1 }),
            ("MaxArea", new() { MaxArea = -1 }),
            ("MinArea", new() { MinArea = 5, MaxArea = 4 }),
            ("KeepLargest", new() { KeepLargest = 0 }),
            ("MaxHoleArea", new() { FillHoles = true, MaxHoleArea = -1 }),
            ("MaxHoleArea", new() { MaxHoleArea = 3 }),
            ("FillHoles", new() { FillHoles = true, MultiValued = true, Background = null }),
            ("KeepLargestPerValue", new() { KeepLargestPerValue = 1 }),
            ("KeepLargestPerValue", new() { MultiValued = true, KeepLargestPerValue = 0 }),
            ("Foreground", new() { MultiValued = true, Foreground = PixelRule.NonZero }),
            ("Background", new() { Background = 1 }),
            ("Background", new() { MultiValued = true, Background = 256 }),
            ("Connectivity", new() { Connectivity = (PixelConnectivity)6 }),
            ("Algorithm", new() { Algorithm = (ConnectedComponentsAlgorithmsTypes)9 }),
            ("Outputs", new() { Outputs = (LabelOutputs)16 }),
            ("IntensityImage", new() { IntensityImage = new Mat(4, 5, MatType.CV_8UC1) }),
            ("IntensityImage", new() { IntensityImage = new Mat(4, 4, MatType.CV_32FC1) }),
        }.Index()
        select new TestCaseData(pair.Item.Option, pair.Item.Options)
            .SetArgDisplayNames($"{pair.Index}", pair.Item.Option);

    // Where several things are wrong, the first in OpenCV's order is the one reported.
    [TestCase(3, MatType.CV_32F, 6, 9, MatType.CV_8U, "label type")]
    [TestCase(3, MatType.CV_32F, 6, 9, MatType.CV_32S, "channels")]
    [TestCase(1, MatType.CV_32F, 6, 9, MatType.CV_32S, "connectivity is 6")]
    [TestCase(1, MatType.CV_32F, 8, 9, MatType.CV_32S, "algorithm")]
    [TestCase(1, MatType.CV_32F, 8, -1, MatType.CV_32S, "CV_32FC1")]
    [TestCase(1, MatType.CV_16U, 4, -1, MatType.CV_16U, "CV_16UC1")]
    public void ErrorsHaveOpenCvsStatusAndNameTheCause(
        int channels, int depth, int connectivity, int algorithm, int labelType, string cause)
    {
        using Mat image = new(4, 4, MatType.MakeType(depth, channels), Scalar.All(1)), labels = new();
        OpenCVException theirs = Assert.Throws<OpenCVException>(() => Cv2.ConnectedComponentsWithAlgorithm(
            image, labels, (PixelConnectivity)connectivity, labelType, (ConnectedComponentsAlgorithmsTypes)algorithm));
        OpenCVException ours = Assert.Throws<OpenCVException>(() => GpuCv2.ConnectedComponentsWithAlgorithm(
            image, labels, (PixelConnectivity)connectivity, labelType, (ConnectedComponentsAlgorithmsTypes)algorithm));
        Assert.That(ours.Status, Is.EqualTo(theirs.Status));
        Assert.That(ours.Message, Does.Contain(cause));
    }

    [Test]
    public void AMapOrAFrameIsAdvisedToTakeAThreshold(
        [Values(MatType.CV_32F, MatType.CV_64F, MatType.CV_16U, MatType.CV_16S)] int depth)
    {
        using var map = new Mat(4, 4, depth, Scalar.All(0.3));
        Assert.That(() => map.GpuConnectedComponents(),
            Throws.TypeOf<OpenCVException>().With.Message.Contains("threshold").And.Not.Message.Contains("NotEquals"));
    }

    [Test]
    public void AVolumeIsRefused()
    {
        using var volume = new Mat([3, 3, 3], MatType.CV_8UC1, Scalar.All(1));
        Assert.That(
            () => volume.GpuConnectedComponents(),
            Throws.TypeOf<OpenCVException>().With.Message.Contains("3 dimensions"));
    }

    [Test]
    public void NullAndDisposedMatsThrowWhereOpenCvWouldCrash()
    {
        using Mat good = Patterns.Noise(4, 4, 0.5), labels = new();
        Mat missing = null, disposed = good.Clone();
        disposed.Dispose();
        Assert.Throws<ArgumentNullException>(() => missing.GpuConnectedComponents());
        Assert.Throws<ArgumentNullException>(() => GpuCv2.ConnectedComponents(missing, labels));
        Assert.Throws<ArgumentNullException>(() => GpuCv2.ConnectedComponents(null, labels));
        Assert.Throws<ArgumentNullException>(() => GpuCv2.ConnectedComponents(good, missing));
        Assert.Throws<ArgumentNullException>(() => GpuCv2.ConnectedComponentsWithStats(good, labels, null, labels));
        Assert.Throws<ObjectDisposedException>(() => disposed.GpuConnectedComponents());
        Assert.Throws<ObjectDisposedException>(() => GpuCv2.ConnectedComponents(disposed, labels));
        Assert.Throws<ObjectDisposedException>(() => GpuCv2.ConnectedComponents(good, disposed));
        Assert.Throws<ObjectDisposedException>(
            () => GpuCv2.ConnectedComponentsWithStats(good, labels, labels, disposed));
        Assert.Throws<ObjectDisposedException>(
            () => good.GpuConnectedComponents(new LabelOptions { IntensityImage = disposed }));
    }

    [Test]
    public void DisposedUMatsThrowToo()
    {
        using Mat good = Patterns.Noise(4, 4, 0.5), labels = new();
        var disposed = new UMat(4, 4, MatType.CV_8UC1);
        disposed.Dispose();
        Assert.Throws<ObjectDisposedException>(() => GpuCv2.ConnectedComponents(disposed, labels));
        Assert.Throws<ObjectDisposedException>(() => GpuCv2.ConnectedComponents(good, disposed));
    }

    [TestCaseSource(nameof(Nonsense))]
    public void NonsenseNamesTheOption(string option, LabelOptions options)
    {
        using Mat mask = Patterns.Noise(4, 4, 0.5);
        Assert.That(
            () => mask.GpuConnectedComponents(options),
            Throws.ArgumentException.With.Message.Contains($"LabelOptions.{option}"));
    }

    [TestCase(-1, 2, 4, 8, 8, "width")]
    [TestCase(4, -1, 4, 8, 8, "height")]
    [TestCase(4, 2, 3, 8, 8, "stride")]
    [TestCase(4, 2, 5, 8, 8, "image")]
    [TestCase(4, 2, 4, 8, 7, "labels")]
    [TestCase(40_000, 40_000, 40_000, 8, 8, "image")]
    [TestCase(4, 3, int.MaxValue, 8, 12, "image")]
    [TestCase(65_536, 32_768, 65_536, 8, 8, "height")]
    public void ABadSpanIsRefusedBeforeAnythingIsAllocated(
        int width, int height, int stride, int imageLength, int labelsLength, string parameter)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Assert.That(() => labeler.Label(new byte[imageLength], width, height, stride, new int[labelsLength]),
            Throws.InstanceOf<ArgumentException>().With.Property("ParamName").EqualTo(parameter));
        Assert.That(labeler.RetainedBytes, Is.Zero);
    }

    [Test]
    public void AMatPastTheLimitIsRefusedUnread()
    {
        using var huge = Mat.FromPixelData(32_768, 65_536, MatType.CV_8UC1, new byte[1]);
        Assert.That(
            () => huge.GpuConnectedComponents(), Throws.TypeOf<OpenCVException>().With.Message.Contains("2147483647"));
    }
}

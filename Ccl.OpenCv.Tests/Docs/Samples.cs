using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>Each C# block of the manual, word for word, run on a small picture.</summary>
public sealed class Samples
{
    private Mat mask;

    /// <summary>
    /// A ring of 384 pixels round a hole of 16, a bar of 150, a square of 100 on the border, and a speck.
    /// </summary>
    [SetUp]
    public void DrawMask()
    {
        mask = new Mat(60, 80, MatType.CV_8UC1, Scalar.All(0));
        Cv2.Rectangle(mask, new Rect(5, 5, 20, 20), Scalar.All(255), -1);
        Cv2.Rectangle(mask, new Rect(10, 10, 4, 4), Scalar.All(0), -1);
        Cv2.Rectangle(mask, new Rect(40, 10, 5, 30), Scalar.All(255), -1);
        Cv2.Rectangle(mask, new Rect(0, 45, 10, 10), Scalar.All(255), -1);
        mask.Set(57, 70, (byte)255);
    }

    [TearDown]
    public void DisposeMask() => mask.Dispose();

    [Test]
    public void Migration()
    {
        using Mat labels = new(), stats = new(), centroids = new();

        int n = GpuCv2.ConnectedComponentsWithStats(mask, labels, stats, centroids); // was Cv2.

        Assert.That((n, stats.At<int>(1, 4)), Is.EqualTo((5, 384)));
    }

    [Test]
    public void TheResultObject()
    {
        using var result = mask.GpuConnectedComponents();
        int count = result.Count; // the background included, as OpenCV counts
        Mat labels = result.Labels, stats = result.Stats, centroids = result.Centroids;
        CclBackend ran = result.Device.Backend;

        Assert.That(
            (count, labels.Size(), stats.Rows, centroids.Rows, ran),
            Is.EqualTo((5, mask.Size(), 5, 5, CclDevice.Default.Backend)));
    }

    [Test]
    public void Spans()
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        byte[] pixels = [1, 0, 1, 1, 0, 0];
        int[] labels = new int[6];
        using var result = labeler.Label(pixels, width: 3, height: 2, stride: 3, labels);

        Assert.That(labels, Is.EqualTo((int[])[1, 0, 2, 1, 0, 0]));
    }

    [Test]
    public void SeeFallbacks()
    {
        using Mat tooWideForAGpu = new(1, 2_000_000, MatType.CV_8UC1, Scalar.All(1));
        using var log = new StringWriter();
        EventHandler<FallbackEventArgs> listener = (_, fallback) => log.WriteLine(fallback.Reason);
        using var labeler = new ComponentLabeler(Target.AnyGpu);

        ComponentLabeler.Fallback += listener;
        using var result = labeler.Label(tooWideForAGpu);
        string? why = result.FallbackReason; // null if the first device answered

        ComponentLabeler.Fallback -= listener;
        Assert.That(log.ToString().Trim(), Is.EqualTo(why).And.Contain("cannot hold"));
    }
}

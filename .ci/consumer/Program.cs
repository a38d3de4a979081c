using Ccl.OpenCv;
using OpenCvSharp;

// Nothing is disposed: the process must also end cleanly with a live device.
Console.WriteLine(args is ["span"] ? LabelSpan() : LabelMat());

static string LabelSpan()
{
    LabelResult result = new ComponentLabeler().Label([1, 0, 1, 1, 0, 0], width: 3, height: 2, stride: 3, new int[6]);
    return $"{result.Device.Backend}: {result.Count} labels";
}

static string LabelMat()
{
    Mat mask = new(720, 1283, MatType.CV_8UC1), labels = new(), stats = new(), centroids = new();
    Cv2.Randu(mask, Scalar.All(0), Scalar.All(2));
    LabelResult result = mask.GpuConnectedComponents();
    bool isSame = result.Count == Cv2.ConnectedComponentsWithStats(mask, labels, stats, centroids)
        && result.Labels.AsSpan<int>().SequenceEqual(labels.AsSpan<int>())
        && result.Stats.AsSpan<int>().SequenceEqual(stats.AsSpan<int>())
        && result.Centroids.AsSpan<long>().SequenceEqual(centroids.AsSpan<long>())
        && mask.GpuConnectedComponentsEx().Blobs.Select(blob => blob.Area)
            .SequenceEqual(mask.ConnectedComponentsEx().Blobs.Select(blob => blob.Area));
    GC.KeepAlive(new object[] { result, labels, stats, centroids });
    return $"{result.Device.Backend} on .NET {Environment.Version.Major}: {(isSame ? "identical" : "different")}";
}

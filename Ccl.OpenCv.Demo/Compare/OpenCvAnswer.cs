namespace Ccl.OpenCv.Demo.Compare;

/// <summary>What OpenCV itself makes of a mask. The outputs are reused from call to call, as ours are.</summary>
internal sealed class OpenCvAnswer : IDisposable
{
    private readonly Mat labels = new(), stats = new(), centroids = new();

    public int Count { get; private set; }

    public void Label(Mat mask, PixelConnectivity connectivity) =>
        Count = Cv2.ConnectedComponentsWithStats(mask, labels, stats, centroids, connectivity);

    /// <summary>The first output that is not the same bit for bit, or null if all are.</summary>
    public string? FindDifference(LabelResult ours) =>
        ours.Count != Count ? "count"
        : !HaveSameBits<int>(ours.Labels, labels) ? "labels"
        : !HaveSameBits<int>(ours.Stats, stats) ? "stats"
        : !HaveSameBits<long>(ours.Centroids, centroids) ? "centroids" // As integers, so that a NaN's bits count too.
        : null;

    public void Dispose()
    {
        labels.Dispose();
        stats.Dispose();
        centroids.Dispose();
    }

    private static bool HaveSameBits<T>(Mat ours, Mat theirs)
        where T : unmanaged, IEquatable<T> =>
        ours.Type() == theirs.Type() && ours.Size() == theirs.Size()
            && ours.AsSpan<T>().SequenceEqual(theirs.AsSpan<T>());
}

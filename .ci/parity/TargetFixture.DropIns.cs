namespace Ccl.OpenCv.Tests.Support;

// A call that has no result ran on its device if it passed over none.
public abstract partial class TargetFixture
{
    protected int LabelInto(
        InputArray image, OutputArray labels, OutputArray stats, OutputArray centroids, LabelOptions order,
        MatType? type = null)
    {
        using var watch = new FallbackWatch();
        return Labeler.ConnectedComponentsWithStats(
            image, labels, stats, centroids, order.Connectivity, type, order.Algorithm);
    }

    /// <summary>Takes the calls that pass null for both tables, which OpenCvSharp 5's wrappers cannot be.</summary>
    protected int LabelInto(Mat image, Mat labels, Mat stats, Mat centroids, LabelOptions order, MatType? type = null)
    {
        using var watch = new FallbackWatch();
        return stats is null
            ? Labeler.ConnectedComponents(image, labels, order.Connectivity, type, order.Algorithm)
            : LabelInto((InputArray)image, labels, stats, centroids, order, type);
    }

    private sealed class FallbackWatch : IDisposable
    {
        public FallbackWatch() => ComponentLabeler.Fallback += Refuse;

        public void Dispose() => ComponentLabeler.Fallback -= Refuse;

        private void Refuse(object sender, FallbackEventArgs fallback) => Assert.Fail(fallback.Reason);
    }
}

using Ccl.OpenCv.Benchmarks;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>As the tests' own class. A call that has no result ran on its device if it passed over none.</summary>
[TestFixtureSource(typeof(Target), nameof(Target.All))]
public abstract class TargetFixture(Target target)
{
    protected const PixelConnectivity Four = PixelConnectivity.Connectivity4, Eight = PixelConnectivity.Connectivity8;

    protected static IReadOnlyList<LabelOptions> Orders { get; } =
        [new() { Connectivity = Four }, new(), new() { Algorithm = ConnectedComponentsAlgorithmsTypes.WU }];

    protected Target Target => target;

    protected ComponentLabeler Labeler { get; private set; }

    [OneTimeSetUp]
    public void OpenLabeler() => Labeler = target.Open();

    [OneTimeTearDown]
    public void CloseLabeler() => Labeler.Dispose();

    protected LabelResult Label(Mat image, LabelOptions options, LabelResult reuse = null) =>
        FromTarget(Labeler.Label(image, options, reuse));

    protected LabelResult FromTarget(LabelResult result)
    {
        Assert.That(result.Device, Is.SameAs(target.Device), result.FallbackReason);
        return result;
    }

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

    protected void AssertParity(Mat mask, LabelOptions order, MatType? type = null)
    {
        using Answer expected = Oracle.OpenCv(mask, order, type), actual = new();
        actual.Count = LabelInto(mask, actual.Labels, actual.Stats, actual.Centroids, order, type);
        Assert.That(expected.Difference(actual), Is.Null, $"{mask.Cols}x{mask.Rows}, {order}");
    }

    protected void AssertParity(Mat mask)
    {
        foreach (LabelOptions order in Orders)
        {
            AssertParity(mask, order);
        }
    }

    private sealed class FallbackWatch : IDisposable
    {
        public FallbackWatch() => ComponentLabeler.Fallback += Refuse;

        public void Dispose() => ComponentLabeler.Fallback -= Refuse;

        private void Refuse(object sender, FallbackEventArgs fallback) => Assert.Fail(fallback.Reason);
    }
}

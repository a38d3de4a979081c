using Ccl.OpenCv.Benchmarks;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>A fixture that runs on each target. Every call that it makes asserts which device answered.</summary>
[TestFixtureSource(typeof(Target), nameof(Target.All))]
public abstract partial class TargetFixture(Target target)
{
    protected const PixelConnectivity Four = PixelConnectivity.Connectivity4, Eight = PixelConnectivity.Connectivity8;

    /// <summary>The three numberings that OpenCV has.</summary>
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

    protected void AssertParity(Mat mask, LabelOptions order, MatType? type = null)
    {
        using Answer expected = Oracle.OpenCv(mask, order, type), actual = new();
        actual.Count = LabelInto(mask, actual.Labels, actual.Stats, actual.Centroids, order, type);
        Assert.That(
            expected.Difference(actual), Is.Null, $"{mask.Cols}x{mask.Rows}, {order.Connectivity}, {order.Algorithm}");
    }

    protected void AssertParity(Mat mask)
    {
        foreach (LabelOptions order in Orders)
        {
            AssertParity(mask, order);
        }
    }
}

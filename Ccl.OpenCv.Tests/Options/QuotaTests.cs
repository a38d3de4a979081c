using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Options;

/// <summary>Enough components that threads share the ranking, and enough values that its hash table grows.</summary>
public sealed class QuotaTests
{
    [TestCase(5, 1, null)]
    [TestCase(5, 300, null)]
    [TestCase(5, 300, 700)]
    [TestCase(5, null, 1000)]
    [TestCase(400, 1, null)]
    [TestCase(400, 3, 500)]
    [TestCase(60_000, 1, null)]
    [TestCase(5, int.MaxValue, int.MaxValue)]
    public void TheLargestAreKeptAndTiesGoToTheFirst(int values, int? perValue, int? largest)
    {
        using var limit = new ThreadLimit(3);
        using var image = new Mat(90, 130, MatType.CV_16UC1);
        new RNG(1).Fill(image, DistributionType.Uniform, Scalar.All(0), Scalar.All(values + 1));
        var options = new LabelOptions
        {
            Connectivity = PixelConnectivity.Connectivity4,
            MultiValued = true,
            ExcludeBorder = true,
            KeepLargestPerValue = perValue,
            KeepLargest = largest,
        };
        using Answer expected = OptionsOracle.Label(image, options);
        foreach (Target target in Target.Cpus)
        {
            using ComponentLabeler labeler = target.Open();
            using LabelResult result = labeler.Label(image, options);
            Assert.That(expected.Difference(result.Count, result.Labels, result.Stats, result.Centroids), Is.Null);
        }
    }
}

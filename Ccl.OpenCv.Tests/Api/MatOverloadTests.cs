using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Api;

/// <summary>The overloads that take Mats leave every call that compiled for the wrappers as it was.</summary>
public sealed class MatOverloadTests
{
    [Test]
    public void EachKindOfArgumentStillFindsAnOverload()
    {
        using Mat mask = Patterns.Noise(90, 60, 0.35);
        using var typed = new Mat<int>();
        using var other = new UMat();
        MatExpr expression = mask * 1;
        using Answer expected = Oracle.OpenCv(mask), actual = new();

        actual.Count = GpuCv2.ConnectedComponentsWithStats(expression, actual.Labels, actual.Stats, actual.Centroids);
        Assert.That(expected.Difference(actual), Is.Null);
        Assert.That(GpuCv2.ConnectedComponents(mask, typed), Is.EqualTo(expected.Count));
        Oracle.AssertSame(expected.Labels, typed);
        Assert.That(GpuCv2.ConnectedComponents(mask, other), Is.EqualTo(expected.Count));
        using Answer wrapped = new();
        wrapped.Count = GpuCv2.ConnectedComponentsWithStats(
            InputArray.Create(mask), wrapped.Labels, wrapped.Stats, wrapped.Centroids);
        Assert.That(expected.Difference(wrapped), Is.Null);
    }

    [Test]
    public void OneMatForSeveralOutputsGetsTheLastAsInOpenCv()
    {
        using Mat mask = Patterns.Noise(90, 60, 0.35), all = new();
        using Answer expected = Oracle.OpenCv(mask);
        Assert.That(GpuCv2.ConnectedComponentsWithStats(mask, all, all, all), Is.EqualTo(expected.Count));
        Oracle.AssertSame(expected.Centroids, all);
    }

    [Test]
    public void ANullOrDisposedMatIsNamed()
    {
        using Mat mask = Patterns.Noise(9, 6, 0.35), output = new(), gone = new();
        gone.Dispose();
        Assert.That(() => GpuCv2.ConnectedComponents(null, output), Names<ArgumentNullException>("image"));
        Assert.That(() => GpuCv2.ConnectedComponents(mask, null), Names<ArgumentNullException>("labels"));
        Assert.That(() => GpuCv2.ConnectedComponents(gone, output), Names<ObjectDisposedException>("image"));
        Assert.That(
            () => GpuCv2.ConnectedComponentsWithStats(mask, output, gone, output),
            Names<ObjectDisposedException>("stats"));

        static NUnit.Framework.Constraints.Constraint Names<T>(string name)
            where T : Exception => Throws.TypeOf<T>().With.Message.Contains(name);
    }
}

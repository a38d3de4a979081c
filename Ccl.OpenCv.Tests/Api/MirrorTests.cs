using System.Reflection;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Api;

/// <summary>The static methods and extensions stand in for OpenCvSharp's, on the default device.</summary>
public sealed class MirrorTests
{
    private const PixelConnectivity Four = PixelConnectivity.Connectivity4;
    private const ConnectedComponentsAlgorithmsTypes Wu = ConnectedComponentsAlgorithmsTypes.WU;

    [Test]
    public void GpuCv2HasTheEightSignaturesOfCv2()
    {
        Assert.That(Signatures(typeof(Cv2), ""), Has.Count.EqualTo(8).And.SubsetOf(Signatures(typeof(GpuCv2), "")));
    }

    [Test]
    public void EachOfMatsSixMethodsHasAnExtension()
    {
        Assert.That(
            Signatures(typeof(Mat), ""), Has.Count.EqualTo(6).And.SubsetOf(Signatures(typeof(MatExtensions), "Gpu")));
    }

    [Test]
    public void StatsMethodsGiveOpenCvsAnswer()
    {
        Compare((m, a) => Cv2.ConnectedComponentsWithStats(m, a.Labels, a.Stats, a.Centroids),
            (m, a) => GpuCv2.ConnectedComponentsWithStats(m, a.Labels, a.Stats, a.Centroids));
        Compare((m, a) => m.ConnectedComponentsWithStats(a.Labels, a.Stats, a.Centroids, Four),
            (m, a) => m.GpuConnectedComponentsWithStats(a.Labels, a.Stats, a.Centroids, Four));
        Compare((m, a) => m.ConnectedComponentsWithStats(a.Labels, a.Stats, a.Centroids, Four, MatType.CV_16U),
            (m, a) => m.GpuConnectedComponentsWithStats(a.Labels, a.Stats, a.Centroids, Four, MatType.CV_16U));
        Compare(
            (m, a) => Cv2.ConnectedComponentsWithStatsWithAlgorithm(
                m, a.Labels, a.Stats, a.Centroids, PixelConnectivity.Connectivity8, MatType.CV_16U, Wu),
            (m, a) => GpuCv2.ConnectedComponentsWithStatsWithAlgorithm(
                m, a.Labels, a.Stats, a.Centroids, PixelConnectivity.Connectivity8, MatType.CV_16U, Wu));
    }

    [Test]
    public void LabelMethodsGiveOpenCvsAnswer()
    {
        Compare((m, a) => Cv2.ConnectedComponents(m, a.Labels), (m, a) => GpuCv2.ConnectedComponents(m, a.Labels));
        Compare((m, a) => m.ConnectedComponents(a.Labels, Four), (m, a) => m.GpuConnectedComponents(a.Labels, Four));
        Compare((m, a) => m.ConnectedComponents(a.Labels, Four, MatType.CV_16U),
            (m, a) => m.GpuConnectedComponents(a.Labels, Four, MatType.CV_16U));
        Compare(
            (m, a) =>
                Cv2.ConnectedComponentsWithAlgorithm(m, a.Labels, PixelConnectivity.Connectivity8, MatType.CV_16U, Wu),
            (m, a) => GpuCv2.ConnectedComponentsWithAlgorithm(
                m, a.Labels, PixelConnectivity.Connectivity8, MatType.CV_16U, Wu));
    }

    [Test]
    public void ArraysAndBlobsAreOpenCvs()
    {
        using Mat mask = Patterns.Noise(90, 60, 0.35);
        Assert.That(
            mask.GpuConnectedComponents(out int[,] labels, Four),
            Is.EqualTo(mask.ConnectedComponents(out int[,] expectedLabels, Four)));
        Assert.That(labels, Is.EqualTo(expectedLabels));
        Assert.That(
            Flatten(mask.GpuConnectedComponentsEx(Four)), Is.EqualTo(Flatten(mask.ConnectedComponentsEx(Four))));
        Assert.That(
            Flatten(GpuCv2.ConnectedComponentsEx(mask, ccltype: Wu)),
            Is.EqualTo(Flatten(Cv2.ConnectedComponentsEx(mask, ccltype: Wu))));

        static object[] Flatten(ConnectedComponents found) =>
            [found.LabelCount, found.Labels.GetBuffer(), found.GetLargestBlob().Label,
                .. found.Blobs.Select(blob => (blob.Label, blob.Rect, blob.Area, blob.Centroid))];
    }

    [Test]
    public void TheOneLineCallUsesTheDefaultDevice()
    {
        using Mat mask = Patterns.Noise(90, 60, 0.35);
        using Answer expected = Oracle.OpenCv(mask, new LabelOptions { Connectivity = Four });
        using LabelResult result = mask.GpuConnectedComponents(Four);
        result.AssertMatches(expected);
        Assert.That(result.Device, Is.SameAs(CclDevice.Default));
    }

    [Test]
    public void SixteenThreadsShareTheStaticMethods() =>
        Robustness.ConcurrencyTests.OnSixteenThreads(mask => mask.GpuConnectedComponents());

    private static void Compare(Func<Mat, Answer, int> theirs, Func<Mat, Answer, int> ours)
    {
        using Mat mask = Patterns.Noise(90, 60, 0.35);
        using Answer expected = new(), actual = new();
        (expected.Count, actual.Count) = (theirs(mask, expected), ours(mask, actual));
        Assert.That(expected.Difference(actual), Is.Null);
    }

    private static List<string> Signatures(Type type, string prefix) =>
        [.. from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance)
            where method.Name.StartsWith($"{prefix}ConnectedComponents", StringComparison.Ordinal)
            let parameters = method.GetParameters().Skip(prefix.Length == 0 ? 0 : 1)
                .Select(parameter => $"{parameter.ParameterType} {parameter.Name}={parameter.DefaultValue}")
            select $"{method.ReturnType} {method.Name[prefix.Length..]}({string.Join(", ", parameters)})"];
}

using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests;

/// <summary>Each form of the contours, and the blobs, against OpenCvSharp's own.</summary>
public sealed class ContourTests
{
    private static readonly RetrievalModes[] Modes =
        [RetrievalModes.External, RetrievalModes.List, RetrievalModes.CComp, RetrievalModes.Tree];

    private static readonly ContourApproximationModes[] Methods =
        [ContourApproximationModes.ApproxNone, ContourApproximationModes.ApproxSimple];

    [Test]
    public void ArraysAreOpenCvs(
        [ValueSource(nameof(Modes))] RetrievalModes mode,
        [ValueSource(nameof(Methods))] ContourApproximationModes method)
    {
        for (int seed = 1; seed <= 60; seed++)
        {
            using Mat mask = seed == 1
                ? Patterns.Noise(1500, 900, 0.5, grain: 9)
                : Patterns.Noise(seed * 37 % 140 + 1, seed * 11 % 40 + 1, seed / 61.0, seed % 3 + 1, seed);
            var offset = new Point(seed, -seed);
            Assert.That(
                ContourAnswer.OpenCv(mask, mode, method, offset)
                    .Difference(ContourAnswer.Ours(mask, mode, method, offset)),
                Is.Null);
        }
    }

    [Test]
    public void MatsAreOpenCvs([Values(0, 0.5)] double density)
    {
        const ContourApproximationModes Simple = ContourApproximationModes.ApproxSimple;
        using Mat mask = Patterns.Noise(70, 40, density), expectedTree = new(), tree = new();
        Cv2.FindContours(mask, out Mat[] expected, expectedTree, RetrievalModes.Tree, Simple);
        GpuCv2.FindContours(mask, out Mat[] actual, tree, RetrievalModes.Tree, Simple);
        AssertSame([expectedTree, .. expected], [tree, .. actual]);
        AssertSame(
            Cv2.FindContoursAsMat(mask, RetrievalModes.List, Simple),
            GpuCv2.FindContoursAsMat(mask, RetrievalModes.List, Simple));
    }

    [Test]
    public void BlobsAreOpenCvs()
    {
        using Mat mask = Patterns.Noise(90, 60, 0.35);
        Assert.That(Flatten(GpuCv2.ConnectedComponentsEx(mask)), Is.EqualTo(Flatten(Cv2.ConnectedComponentsEx(mask))));

        static object[] Flatten(ConnectedComponents found) =>
            [
                found.Labels.GetBuffer(),
                .. found.Blobs.Select(blob => (blob.Label, blob.Rect, blob.Area, blob.Centroid)),
            ];
    }

    private static void AssertSame(Mat[] expected, Mat[] actual)
    {
        Assert.That(actual.Select(mat => mat.Dims), Is.EqualTo(expected.Select(mat => mat.Dims)));
        foreach ((Mat theirs, Mat ours) in expected.Zip(actual).Where(pair => !pair.First.Empty()))
        {
            Oracle.AssertSame(theirs, ours);
        }
    }
}

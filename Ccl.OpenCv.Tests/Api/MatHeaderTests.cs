using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Api;

[NonParallelizable]
public sealed unsafe class MatHeaderTests
{
    [TearDown]
    public void ReadHeadersAgain() => MatHeader.IsReadable = MatHeader.CheckLayout(offset: 0);

    [Test]
    public void OnlyTheRightLayoutPassesTheCheck([Values(0, 4, 8)] int offset) =>
        Assert.That(MatHeader.CheckLayout(offset), Is.EqualTo(offset == 0));

    [Test]
    public void AnUnknownLayoutStillGivesOpenCvsAnswer()
    {
        MatHeader.IsReadable = false;
        using Mat whole = Patterns.Noise(700, 500, 0.35), mask = whole[3..490, 5..690];
        using Answer expected = Oracle.OpenCv(mask), actual = new();
        actual.Count = GpuCv2.ConnectedComponentsWithStats(mask, actual.Labels, actual.Stats, actual.Centroids);
        Assert.That(expected.Difference(actual), Is.Null);
        using LabelResult result = mask.GpuConnectedComponents();
        result.AssertMatches(expected);
    }

    [Test]
    public void TheHeaderSaysWhatOpenCvsOwnAccessorsDo([Values] bool isReadable)
    {
        MatHeader.IsReadable = isReadable;
        using Mat empty = new(), flat = new(0, 5, MatType.CV_8UC1), image = new(7, 9, MatType.CV_16UC3),
            view = image[2..5, 1..4];
        using Mat volume = new([3, 4, 5], MatType.CV_32SC1), wide = new(2, 2, MatType.CV_64FC(511));
        foreach (Mat mat in new[] { empty, flat, image, view, volume, wide })
        {
            using var holder = Holder.Rent();
            MatView held = holder.Hold(mat, nameof(mat));
            Assert.That(
                (held.Dims, held.Type, (nint)held.Pixels.Row(0), held.Pixels.ElementSize),
                Is.EqualTo((mat.Dims, mat.Type(), mat.Data, mat.ElemSize())));
            Assert.That(
                (held.Slices, held.Rows, held.Cols, (long)held.SliceStep, (long)held.Pixels.Stride),
                Is.EqualTo(mat.Dims == 3
                    ? (mat.Size(0), mat.Size(1), mat.Size(2), mat.Step(0), mat.Step(1))
                    : (1, mat.Rows, mat.Cols, 0, mat.Step(0))));
        }
    }
}

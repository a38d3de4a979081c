using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Parity;

[TestFixtureSource(typeof(Target), nameof(Target.Cpus))]
public sealed class LargeLabelTests(Target target)
{
    /// <summary>
    /// At this size a labeler's first 13 calls use plain stores and the next 12 streaming ones, if the rows are aligned
    /// for them.
    /// </summary>
    [TestCase(0, 1015, 4)]
    [TestCase(0, 1015, 8)]
    [TestCase(8, 1008, 4)]
    [TestCase(8, 1008, 8)]
    [TestCase(3, 1015, 8)]
    public void StreamingAndPlainStoresPaintTheSame(int margin, int width, int neighbours)
    {
        var order = new LabelOptions { Connectivity = (PixelConnectivity)neighbours };
        using Mat tile = Patterns.Noise(203, 157, 0.45, grain: 5), tiled = tile.Repeat(5, 5);
        using Mat mask = tiled.ColRange(0, width);
        using Answer expected = Oracle.OpenCv(mask, order);
        using Mat sheet = new(mask.Rows, 1024, MatType.CV_32SC1), labels = sheet.ColRange(margin, margin + mask.Cols);
        using ComponentLabeler labeler = target.Open();
        for (int call = 0; call < 15; call++)
        {
            sheet.SetTo(-1);
            Assert.That(labeler.ConnectedComponents(mask, labels, order.Connectivity), Is.EqualTo(expected.Count));
            Oracle.AssertSame(expected.Labels, labels);
            Assert.That(Cv2.CountNonZero(sheet.Equals(-1)), Is.EqualTo((sheet.Cols - mask.Cols) * mask.Rows));
        }
    }
}

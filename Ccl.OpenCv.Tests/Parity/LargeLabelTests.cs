using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Parity;

public sealed class LargeLabelTests
{
    /// <summary>A labeler's first two calls at this size take one kind of store each, if the rows are aligned for both.</summary>
    [Test]
    public void StreamingAndPlainStoresPaintTheSame([Values(0, 8, 3)] int margin)
    {
        using Mat tile = Patterns.Noise(409, 200, 0.45, grain: 5), mask = tile.Repeat(10, 10), view = mask.ColRange(0, 4083);
        using Answer expected = Oracle.OpenCv(view);
        using Mat sheet = new(view.Rows, 4096, MatType.CV_32SC1), labels = sheet.ColRange(margin, margin + view.Cols);
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        for (int call = 0; call < 2; call++)
        {
            sheet.SetTo(-1);
            Assert.That(labeler.ConnectedComponents(view, labels), Is.EqualTo(expected.Count));
            Oracle.AssertSame(expected.Labels, labels);
            Assert.That(Cv2.CountNonZero(sheet.Equals(-1)), Is.EqualTo((sheet.Cols - view.Cols) * view.Rows));
        }
    }
}

using Ccl.OpenCv.Interop;

namespace Ccl.OpenCv.Tests.Api;

public sealed unsafe class MatHeaderTests
{
    [Test]
    public void TheHeaderSaysWhatOpenCvsOwnAccessorsDo()
    {
        using Mat empty = new(), flat = new(0, 5, MatType.CV_8UC1), image = new(7, 9, MatType.CV_16UC3), view = image[2..5, 1..4];
        using Mat volume = new([3, 4, 5], MatType.CV_32SC1), wide = new(2, 2, MatType.CV_64FC(511));
        foreach (Mat mat in new[] { empty, flat, image, view, volume, wide })
        {
            MatHeader header = *MatHeader.Of(mat);
            Assert.That(
                (header.Dims, header.Rows, header.Cols, header.Type, (nint)header.Pixels.Row(0), (long)header.Pixels.Stride,
                    header.Pixels.ElementSize),
                Is.EqualTo((mat.Dims, mat.Rows, mat.Cols, mat.Type(), mat.Data, mat.Step(0), mat.ElemSize())));
        }
    }
}

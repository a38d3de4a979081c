using Ccl.OpenCv.Demo.Compare;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>
/// <see cref="SkinSegmenter"/>'s job as OpenCV would do it, for the time in the status bar. It makes the same mask and
/// labels it, but fills no holes and drops no specks.
/// </summary>
internal sealed class OpenCvSkin : IDisposable
{
    private readonly OpenCvAnswer answer = new();
    private readonly Mat hsv = new(), yCrCb = new(), vivid = new(), red = new();

    public Mat Mask { get; } = new();

    public void Segment(Mat frame, SkinModel model, PixelConnectivity connectivity)
    {
        using var brushes = new SkinBrushes(frame.Size());
        Cv2.CvtColor(frame, hsv, SkinModel.ToHsv);
        Cv2.CvtColor(frame, yCrCb, SkinModel.ToYCrCb);
        Cv2.InRange(hsv, model.Hsv.Low, model.Hsv.High, Mask);
        Cv2.InRange(yCrCb, model.YCrCb.Low, model.YCrCb.High, red);
        Cv2.BitwiseAnd(Mask, red, Mask);

        Cv2.InRange(hsv, SkinModel.VividHsv.Low, SkinModel.VividHsv.High, vivid);
        Cv2.InRange(yCrCb, SkinModel.VividYCrCb.Low, SkinModel.VividYCrCb.High, red);
        Cv2.BitwiseOr(vivid, red, vivid);
        Cv2.Subtract(vivid, Mask, vivid);
        Cv2.MorphologyEx(vivid, vivid, MorphTypes.Open, brushes.Noise);
        Cv2.Dilate(vivid, vivid, brushes.Fringe);

        Cv2.MorphologyEx(Mask, Mask, MorphTypes.Close, brushes.Noise);
        Cv2.Subtract(Mask, vivid, Mask);
        Cv2.MorphologyEx(Mask, Mask, MorphTypes.Open, brushes.Threads);
        answer.Label(Mask, connectivity);
    }

    public void Dispose()
    {
        answer.Dispose();
        Array.ForEach([hsv, yCrCb, vivid, red, Mask], image => image.Dispose());
    }
}

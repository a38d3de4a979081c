using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// An orientation names the sides of the picture on which the first row, and then the first column, lie.
/// </summary>
internal static class TiffOrientation
{
    public static Orientation Of(TiffDirectory page) => (Orientation)(page.Number(TiffTag.ORIENTATION) ?? 1);

    public static bool IsSideways(Orientation orientation) =>
        orientation is Orientation.LEFTTOP or Orientation.RIGHTTOP or Orientation.RIGHTBOT or Orientation.LEFTBOT;

    public static void TurnUpright(Mat image, Orientation orientation)
    {
        if (IsSideways(orientation))
        {
            Cv2.Transpose(image, image);
        }

        FlipMode? flip = orientation switch
        {
            Orientation.TOPRIGHT or Orientation.RIGHTTOP => FlipMode.Y,
            Orientation.BOTRIGHT or Orientation.RIGHTBOT => FlipMode.XY,
            Orientation.BOTLEFT or Orientation.LEFTBOT => FlipMode.X,
            _ => null,
        };
        if (flip is { } mode)
        {
            Cv2.Flip(image, image, mode);
        }
    }
}

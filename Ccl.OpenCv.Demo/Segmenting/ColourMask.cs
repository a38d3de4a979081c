using System.Numerics;
using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>
/// A picture of one or two colours is a mask, even if they round to the same grey, as (1, 0, 0) and black do.
/// </summary>
internal static class ColourMask
{
    /// <summary>
    /// If there are at most two colours, fills <paramref name="mask"/> with the brighter. Black is never that.
    /// </summary>
    public static bool TryTake(Mat pixels, Mat mask)
    {
        List<Scalar>? colours = pixels.Channels() == 1 ? null : pixels.Depth() switch
        {
            MatType.CV_8U => FindColours<byte>(pixels),
            MatType.CV_16U => FindColours<ushort>(pixels),
            _ => null,
        };
        if (colours is null)
        {
            return false;
        }

        Scalar brighter = colours.MaxBy(colour => Picture.Brightness(colour.Val0, colour.Val1, colour.Val2));
        Cv2.InRange(pixels, brighter, brighter, mask);
        if (brighter == Scalar.Black)
        {
            mask.SetTo(0);
        }

        return true;
    }

    /// <summary>Null at the third.</summary>
    private static List<Scalar>? FindColours<T>(Mat pixels)
        where T : unmanaged, IBinaryInteger<T>
    {
        List<Scalar> colours = [];
        (T, T, T)? last = null;
        for (int y = 0, height = pixels.Rows; y < height; y++)
        {
            Span<T> row = pixels.RowOf<T>(y);
            for (int i = 0; i < row.Length; i += 3)
            {
                if (last == (row[i], row[i + 1], row[i + 2]))
                {
                    continue;
                }

                last = (row[i], row[i + 1], row[i + 2]);
                var colour = new Scalar(
                    double.CreateChecked(row[i]), double.CreateChecked(row[i + 1]), double.CreateChecked(row[i + 2]));
                if (!colours.Contains(colour))
                {
                    colours.Add(colour);
                    if (colours.Count > 2)
                    {
                        return null;
                    }
                }
            }
        }

        return colours;
    }
}

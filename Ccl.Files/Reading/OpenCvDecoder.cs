using Ccl.Files.Pictures;

namespace Ccl.Files.Reading;

/// <summary>Reads every format that needs no more than OpenCV gives.</summary>
internal static class OpenCvDecoder
{
    public static Raster Read(byte[] file)
    {
        // Unchanged keeps alpha but ignores EXIF rotation, and a JPEG has only the second.
        bool isJpeg = file is [0xFF, 0xD8, ..];
        Raster raster =
            Raster.Of(Decode(file, isJpeg ? ImreadModes.AnyColor : ImreadModes.Unchanged)) with { IsLossy = isJpeg };

        // Many BMP writers leave the fourth byte of each pixel zero.
        if (file is [(byte)'B', (byte)'M', ..] && raster.Alpha is { } alpha && Cv2.CountNonZero(alpha) == 0)
        {
            alpha.Dispose();
            return raster with { Alpha = null };
        }

        return raster;
    }

    public static Mat Decode(byte[] file, ImreadModes mode = ImreadModes.Unchanged)
    {
        try
        {
            Mat decoded = Cv2.ImDecode(file, mode);
            if (decoded.Empty())
            {
                decoded.Dispose();
                throw new InvalidDataException("it is not a picture, or is truncated or damaged");
            }

            return decoded;
        }
        catch (OpenCVException exception)
        {
            throw new InvalidDataException(exception.Message.Contains("CV_IO_MAX_IMAGE", StringComparison.Ordinal)
                ? $"it claims to be too large: {Limits.OfPictures}"
                : $"it is damaged or too large ({exception.Message})");
        }
    }
}

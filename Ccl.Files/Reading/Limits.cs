namespace Ccl.Files.Reading;

/// <summary>Sizes that a header is checked against before anything is allocated.</summary>
internal static class Limits
{
    /// <summary>What OpenCV's decoders allow, and so the limit for every format.</summary>
    public const long Pixels = 1 << 30, Side = 1 << 20;

    public const long Voxels = int.MaxValue;

    public static string OfPictures => $"the limit is {Pixels:N0} pixels, and {Side:N0} on a side";

    public static void CheckPicture(long width, long height)
    {
        if (width > Side || height > Side || width * height > Pixels)
        {
            throw new InvalidDataException($"it claims to be {width}x{height}, but {OfPictures}");
        }
    }

    public static void CheckVolume(Size slice, int depth)
    {
        if ((long)slice.Width * slice.Height * depth > Voxels)
        {
            throw new InvalidDataException(
                $"it is {slice.Width}x{slice.Height}x{depth}, but the limit is {Voxels:N0} voxels");
        }
    }
}

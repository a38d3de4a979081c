namespace Ccl.Files.Pictures;

/// <summary>Joins slices of one size, each below the one before.</summary>
internal static class SliceStack
{
    /// <summary>A new raster. The slices stay the caller's, and may be replaced in the list.</summary>
    public static Raster Join(List<(string Name, Raster Raster)> slices)
    {
        if (!slices.TrueForAll(slice => AreAlike(slice.Raster, slices[0].Raster)))
        {
            Flatten(slices);
        }

        Raster first = slices[0].Raster;
        if (slices.Find(slice => !AreAlike(slice.Raster, first)) is (string name, Raster odd))
        {
            throw new InvalidDataException($"{name} is {Describe(odd)}, but {slices[0].Name} is {Describe(first)}");
        }

        Raster[] rasters = [.. slices.Select(slice => slice.Raster)];
        double opaque =
            rasters.Max(slice => slice.Alpha is null ? byte.MaxValue : Cv2.Norm(slice.Alpha, NormTypes.INF));
        return first with
        {
            Samples = Stack(rasters, slice => slice.Samples, absent: 0)!,
            Alpha = Stack(rasters, slice => slice.Alpha, absent: opaque),
            NoData = Stack(rasters, slice => slice.NoData, absent: 0),
            IsLossy = rasters.Any(slice => slice.IsLossy),
            Maximum = rasters.Any(slice => slice.Maximum is not null) ? rasters.Max(slice => slice.White) : null,
        };
    }

    private static bool AreAlike(Raster one, Raster other) =>
        (one.Type, one.Samples.Channels(), one.WhiteIsZero) == (other.Type, other.Samples.Channels(), other.WhiteIsZero)
        && (one.Palette ?? []).SequenceEqual(other.Palette ?? []);

    private static string Describe(Raster slice) =>
        $"{slice.Type} {(slice.Samples.Channels() > 1 ? "colour" : "grey")}"
            + (slice.WhiteIsZero ? " with white as 0" : "");

    /// <summary>
    /// Optimisers give each slice its own palette or the fewest bits that hold it, so that a blank one has a single
    /// bit. Such slices are brought to the 8-bit greys or colours that they show.
    /// </summary>
    private static void Flatten(List<(string Name, Raster Raster)> slices)
    {
        bool hasColour = false;
        for (int index = 0; index < slices.Count; index++)
        {
            Raster slice = slices[index].Raster;
            if (slice.Palette is not null || slice.Type.White <= byte.MaxValue)
            {
                using Mat stored = slice.Samples, numbers = slice.ToNumbers();
                double scale = slice.Palette is null ? 255.0 / slice.Type.White!.Value : 1;
                Mat shown = slice.WhiteIsZero
                    ? numbers.Converted(MatType.CV_8U, -scale, byte.MaxValue)
                    : numbers.Converted(MatType.CV_8U, scale);
                slice = slice with { Samples = shown, Type = SampleType.Byte, Palette = null, WhiteIsZero = false };
                slices[index] = (slices[index].Name, slice);
                hasColour |= shown.Channels() > 1;
            }
        }

        IEnumerable<Mat> all = slices.Select(slice => slice.Raster.Samples);
        foreach (Mat grey in all.Where(samples => hasColour && samples.Type() == MatType.CV_8UC1))
        {
            Cv2.CvtColor(grey, grey, ColorConversionCodes.GRAY2BGR);
        }
    }

    /// <summary>
    /// Null if no slice has the part. A slice that lacks it is filled with <paramref name="absent"/>.
    /// </summary>
    private static Mat? Stack(Raster[] slices, Func<Raster, Mat?> part, double absent)
    {
        if (slices.Select(part).OfType<Mat>().MaxBy(image => image.ElemSize()) is not { } widest)
        {
            return null;
        }

        (int width, int height) = widest.Size();
        var stack = new Mat(height * slices.Length, width, widest.Type());
        foreach ((int index, Mat? image) in slices.Select(part).Index())
        {
            using Mat place = stack.RowRange(index * height, (index + 1) * height);
            if (image is null)
            {
                place.SetTo(absent);
            }
            else
            {
                image.ConvertTo(place, widest.Type());
            }
        }

        return stack;
    }
}

using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>Doubts about a count that would otherwise look right. Each names the option that settles it.</summary>
internal static class Advice
{
    // Even dense print covers less of a page than this.
    private const double MostInk = 0.3;

    public static IEnumerable<string> OnThreshold(
        Picture picture, Threshold threshold, ThresholdChoice choice, Mat mask)
    {
        if (picture.Missing is { } missing && Share(missing) == 1)
        {
            yield return "Every pixel is transparent or holds no data.";
        }
        else if (threshold.Local is not null && Share(mask) == 0)
        {
            yield return "No pixel stands out that far from those round it. Lower --offset or, for a mask, "
                + "leave out --local.";
        }
        else if (picture.Stored.HasInvertingTable && !threshold.Invert)
        {
            yield return "It has ImageJ's inverting look-up table, and the low values, which show white, were taken. "
                + "For the high ones, which ImageJ takes for the objects of a mask, use label --invert.";
        }
        else if (threshold.Level is { } level)
        {
            (double darkest, double brightest) = picture.RangeOf(picture.Pixels);
            if (picture.ToPixel(level) < darkest || picture.ToPixel(level) > brightest)
            {
                string range = $"from {picture.ToSample(darkest):G7} to {picture.ToSample(brightest):G7}";
                yield return $"--level {level} is outside its values, which run {range}.";
            }
        }
        else if (threshold.IsAutomatic && MayBeLabels(picture, choice)
            && new ValueCensus(picture) is { HasSeveralValues: true, LooksLikeLabels: true })
        {
            yield return "It looks like a label image or class map, and a threshold drops or merges its regions. "
                + "Use label --values to keep them apart, or --threshold 0 to take them all as one mask.";
        }
        else if (threshold is { IsAutomatic: true, Invert: false } && SeemsInverted(picture, choice, mask))
        {
            yield return picture.Stored.WhiteIsZero
                ? "It stores white as 0, and the white pixels were taken. If the objects are the black ones, "
                    + "use label --invert."
                : "The bright pixels were taken, and they look like the background. If the objects are dark, "
                    + "use label --invert.";
        }
        else if (threshold is { Scaled: null, Invert: false } && !choice.WasMask && Lighting.HasDarkDetail(picture))
        {
            yield return "The bright pixels were taken, but its detail is dark, as print is. If the objects are dark, "
                + $"use label --invert{(threshold.Local is null ? ", and under uneven light --local too" : "")}.";
        }
        else if (threshold is { IsAutomatic: true, Invert: true } && !choice.WasMask && Share(mask) > MostInk
            && Lighting.HasDarkDetail(picture))
        {
            yield return $"Its detail is dark, as print is, yet {100 * Share(mask):F0}% of it was taken. "
                + "If the light is uneven, add --local.";
        }
    }

    public static IEnumerable<string> OnValues(Picture picture, ValueMap map, bool isBackgroundGiven)
    {
        if (new ValueCensus(picture) is var census
            && (!census.LooksLikeLabels || (picture.Stored.IsLossy && census.HasSeveralValues)))
        {
            yield return "Its values vary from pixel to pixel, as in a photo or a JPEG. "
                + "--values joins only those that are exactly equal.";
        }
        else if (!isBackgroundGiven && FindSurround(map.Numbers) is { } number)
        {
            string name = map.NameOf(number);
            yield return $"The value {name} surrounds the rest, and was labeled. If it is the background, "
                + $"add --background \"{name}\".";
        }
        else if (!isBackgroundGiven && picture.Stored.Alpha is not null && picture.Missing is { } missing
            && Cv2.CountNonZero(map.Numbers) == 0 && Share(missing) < 1)
        {
            yield return "All that is opaque has the value 0, the background. To label it, "
                + $"add --background {ValueMap.NoBackground}.";
        }
    }

    /// <summary>
    /// Two classes on no-data pass for a mask, and so do colours or 64-bit values that round to one brightness.
    /// </summary>
    private static bool MayBeLabels(Picture picture, ThresholdChoice choice) => !picture.Stored.IsLossy
        && (!choice.WasMask || picture.Missing is not null || picture.Pixels.Channels() > 1
            || picture.Stored is { Palette: not null } or { Type.Bits: 64 });

    private static bool SeemsInverted(Picture picture, ThresholdChoice choice, Mat mask)
    {
        double share = Share(mask), border = Borders(mask).Average(edge => edge != 0 ? 1.0 : 0);
        if (choice.WasMask && picture.Stored.WhiteIsZero)
        {
            // ImageJ and tifffile store a mask's objects as non-zero, and declare that to be black.
            return share is > 0.5 or 0 || picture.Stored.Type.Bits == 1;
        }

        return share < 1 && (border > 0.95 || (share > 0.5 && border > (choice.WasMask ? 0.5 : 0.75)));
    }

    /// <summary>
    /// The value, if it is not the background, that holds most of the border and more pixels than the background does.
    /// </summary>
    private static int? FindSurround(Mat numbers)
    {
        List<int> border = Borders(numbers);
        (int number, int count) = border.CountBy(value => value).MaxBy(pair => pair.Value);
        if (number == 0 || count < 0.75 * border.Count)
        {
            return null;
        }

        using Mat same = numbers.Where(CmpTypes.EQ, number);
        return Share(same) < 1 && Share(same) > 1 - Share(numbers) ? number : null;
    }

    private static double Share(Mat image) => (double)Cv2.CountNonZero(image) / image.Total();

    private static List<int> Borders(Mat image)
    {
        List<int> values = [];
        (int width, int height) = image.Size();
        Rect[] sides =
            [new(0, 0, width, 1), new(0, height - 1, width, 1), new(0, 0, 1, height), new(width - 1, 0, 1, height)];
        foreach (Rect side in sides)
        {
            using Mat edge = image[side], wide = edge.Converted(MatType.CV_32S);
            values.AddRange(wide.AsSpan<int>());
        }

        return values;
    }
}

using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>How a picture becomes a mask. If nothing says how, a level is chosen.</summary>
/// <param name="Scaled">A level from 0 to 255, at any depth.</param>
/// <param name="Level">A level in the file's own units.</param>
/// <param name="Invert">Whether the dark side is taken.</param>
/// <param name="Local">A level for each pixel, from those round it.</param>
internal sealed record Threshold(double? Scaled, double? Level, bool Invert, LocalThreshold? Local = null)
{
    public static Threshold Automatic { get; } = new(Scaled: null, Level: null, Invert: false);

    public bool IsAutomatic => Scaled is null && Level is null && Local is null;

    /// <summary>Fills <paramref name="mask"/> with 0 and 255.</summary>
    public ThresholdChoice Apply(Picture picture, Mat mask, int depth = 1)
    {
        ThresholdChoice choice = Local?.Apply(picture, mask, depth, takesDark: Invert) ?? TakeBright(picture, mask);
        if (Invert && Local is null)
        {
            Cv2.BitwiseNot(mask, mask);
        }

        if (picture.Missing is { } missing)
        {
            mask.SetTo(0, missing);
        }

        return Invert ? choice with { Method = $"{choice.Method}, inverted" } : choice;
    }

    private ThresholdChoice TakeBright(Picture picture, Mat mask)
    {
        if (IsAutomatic && ColourMask.TryTake(picture.Pixels, mask))
        {
            return ThresholdChoice.Mask;
        }

        using Mat grey = picture.ToGrey();
        (double level, ThresholdChoice choice) = (Scaled, Level) switch
        {
            ({ } scaled, _) => (picture.Black + (scaled * (picture.White - picture.Black) / byte.MaxValue),
                new($"threshold {scaled}")),
            (_, { } sample) => (picture.ToPixel(sample), new($"level {sample}")),
            _ => Choose(picture, grey),
        };

        bool isWhole = grey.Depth() is MatType.CV_8U or MatType.CV_16U;
        if (isWhole && level == 0 && !IsAutomatic && picture.Pixels.Channels() > 1)
        {
            // The darkest colours round to a grey of 0, yet are not black.
            Cv2.InRange(picture.Pixels, Scalar.Black, Scalar.Black, mask);
            Cv2.BitwiseNot(mask, mask);
        }
        else
        {
            Cv2.Compare(grey, isWhole ? Math.Floor(Math.Clamp(level, -1, ushort.MaxValue)) : level, mask, CmpTypes.GT);
        }

        return choice;
    }

    private static (double Level, ThresholdChoice Choice) Choose(Picture picture, Mat grey)
    {
        (double darkest, double brightest) = picture.RangeOf(grey);
        using Mat between = grey.Where(CmpTypes.GT, darkest), belowBrightest = grey.Where(CmpTypes.LT, brightest);
        Cv2.BitwiseAnd(between, belowBrightest, between);
        if (picture.Measurable is { } measurable)
        {
            Cv2.BitwiseAnd(between, measurable, between);
        }

        if (Cv2.CountNonZero(between) == 0)
        {
            // Of two values the brighter is foreground, be it 1 or 255. A single value is foreground if it is above 0.
            return (darkest < brightest ? darkest : 0, ThresholdChoice.Mask);
        }

        double level = OtsuLevel.Find(grey, picture.Measurable, darkest, brightest);
        level = picture.Stored.Type.Kind != NumberKind.Float && picture.Pixels.Channels() == 1
            ? Math.Floor(level)
            : level;
        double sample = picture.ToSample(level);

        // The word names the option that takes this number.
        bool isOnByteScale = sample == level && picture.Stored.Type.White is not null && picture.White == byte.MaxValue;
        return (level, new ThresholdChoice($"Otsu {(isOnByteScale ? "threshold" : "level")} {sample}"));
    }
}

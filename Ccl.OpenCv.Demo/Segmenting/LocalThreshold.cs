using System.Globalization;
using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>Takes the pixels that stand out from the mean of the block round them, slice by slice.</summary>
/// <param name="Block">The block's side, which is odd.</param>
/// <param name="Offset">How far a pixel must stand out, in the file's own units.</param>
internal sealed record LocalThreshold(int Block, double? Offset)
{
    public const int UsualBlock = 31;

    private const double UsualOffset = 10;

    public ThresholdChoice Apply(Picture picture, Mat mask, int depth, bool takesDark)
    {
        using Mat grey = picture.ToGrey();
        double unit = Math.Abs(picture.ToSample(1) - picture.ToSample(0));
        double offset = Offset / unit ?? ChooseOffset(picture, grey);
        PixelRule rule = takesDark
            ? PixelRule.AtMostLocalMean(Block, offset)
            : PixelRule.AboveLocalMean(Block, -offset);

        mask.Create(grey.Size(), MatType.CV_8UC1);
        using Mat? known = Known(picture);
        for (int top = 0, rows = grey.Rows, height = rows / depth; top < rows; top += height)
        {
            using Mat slice = grey.RowRange(top, top + height), target = mask.RowRange(top, top + height);
            using Mat? knownHere = known?.RowRange(top, top + height);
            if (grey.Depth() == MatType.CV_8U && known is null)
            {
                rule.Apply(slice, target);
            }
            else
            {
                using Mat excess = ExcessOverMean(slice, knownHere);
                Cv2.Compare(excess, takesDark ? -offset : offset, target, takesDark ? CmpTypes.LE : CmpTypes.GT);
            }
        }

        return new ThresholdChoice($"local mean of {Block}x{Block}, offset {Offset ?? (offset * unit)}");
    }

    /// <summary>Deeper samples seldom fill their type, so theirs is the same share of their own range.</summary>
    private static double ChooseOffset(Picture picture, Mat grey)
    {
        (double least, double most) = picture.RangeOf(grey);
        double share = ((most / byte.MaxValue) - (least / byte.MaxValue)) * UsualOffset;

        // A short decimal, so that the printed offset is the very one applied.
        return grey.Depth() == MatType.CV_8U || share == 0
            ? UsualOffset
            : double.Parse($"{share:G3}", CultureInfo.CurrentCulture);
    }

    /// <summary>The pixels that count towards a mean. Null if all do.</summary>
    private static Mat? Known(Picture picture)
    {
        Mat? known = picture.Missing?.Where(CmpTypes.EQ, 0) ?? picture.Measurable?.Clone();
        if (known is not null && picture.Measurable is { } measurable)
        {
            Cv2.BitwiseAnd(known, measurable, known);
        }

        if (known is not null && Cv2.CountNonZero(known) == known.Total())
        {
            known.Dispose();
            return null;
        }

        return known;
    }

    /// <summary>For what the library's rule does not take: more than 8 bits, or pixels with no data.</summary>
    private Mat ExcessOverMean(Mat slice, Mat? known)
    {
        Mat values = slice.Converted(MatType.CV_64F);
        using Mat sums = new(slice.Size(), MatType.CV_64FC1, Scalar.All(0)), counts = sums.Clone();
        values.CopyTo(sums, known is null ? null : (InputArray)known);
        counts.SetTo(1, known);
        var block = new Size(Block, Block);
        foreach (Mat total in (Mat[])[sums, counts])
        {
            Cv2.BoxFilter(total, total, -1, block, normalize: false, borderType: BorderTypes.Replicate);
        }

        Cv2.Divide(sums, counts, sums);
        Cv2.Subtract(values, sums, values);
        return values;
    }
}

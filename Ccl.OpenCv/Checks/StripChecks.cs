using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;

namespace Ccl.OpenCv.Checks;

/// <summary>Checks a strip, before anything is changed.</summary>
internal static class StripChecks
{
    public static void Check(in MatView strip, int width)
    {
        // OpenCV gives a range of no rows no columns either.
        string? fault = strip.Dims > 2 ? $"The strip has {strip.Dims} dimensions, but must have two."
            : strip.Cols == width || (strip.Rows == 0 && strip.Cols == 0) ? null
            : $"The strip is {strip.Cols} pixels wide, but this labeler takes {width}.";
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(strip));
        }
    }

    public static void CheckMask(PixelFormat strip)
    {
        if (strip is not { Channels: 1, Depth: PixelFormat.Byte or PixelFormat.SByte })
        {
            throw new ArgumentException(
                $"The strip is {strip}, but a mask must be CV_8UC1 or CV_8SC1. "
                + "For other types, set StripOptions.Foreground to a threshold or a range.",
                nameof(strip));
        }
    }
}

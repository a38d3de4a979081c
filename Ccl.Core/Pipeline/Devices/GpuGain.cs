using Ccl.Core.Contract;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>
/// Which requests automatic choice sends to a GPU. The rest would lose even on a GPU that took no time, as the table of
/// the host's share in <c>./build.sh bench gpu</c> shows.
/// </summary>
internal static class GpuGain
{
    /// <summary>The CPU has labeled an image smaller than this before one submission to a GPU could return.</summary>
    public const int FewestPixels = 100_000;

    /// <summary>Values and intensities go up whole, and copying them costs more than labeling them.</summary>
    public static bool IsPossible(in LabelRequest request) =>
        request.PixelCount >= FewestPixels && !request.MultiValued && !request.Intensity.IsPresent;
}

using Ccl.Core.Contract;
using Ccl.Core.Runs;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>
/// Which of a labeler's requests automatic choice sends to a GPU. The rest would lose even on a GPU whose passes took
/// no time, as the table of the host's share in <c>./build.sh bench gpu</c> shows.
/// </summary>
internal sealed class GpuGain
{
    /// <summary>The CPU has labeled an image smaller than this before one submission to a GPU could return.</summary>
    public const int FewestPixels = 100_000;

    /// <summary>With more components, reading a GPU's table takes longer than making one.</summary>
    private const int FewestPixelsPerComponent = 10;

    private volatile bool wasCrowded;

    public bool IsPossible(in LabelRequest request) =>
        request.PixelCount >= FewestPixels && !SendsWidePixels(request) && !(wasCrowded && HasTable(request));

    /// <summary>Takes what stage 2 found, on any device, as the guess for the next frame.</summary>
    public void Note(in LabelRequest request, LabeledRuns runs)
    {
        if (request.PixelCount >= FewestPixels && HasTable(request))
        {
            long components = 0;
            foreach (ComponentTable table in runs.Tables)
            {
                components += table.Count;
            }

            wasCrowded = components * FewestPixelsPerComponent > request.PixelCount;
        }
    }

    // Values and intensities go up whole. For these, the bus takes longer than the little that is left to save.
    private static bool SendsWidePixels(in LabelRequest request) =>
        (request.MultiValued && request.Image.ElementSize > sizeof(ushort))
        || (request.Intensity.IsPresent && request.Intensity.ElementSize > sizeof(byte));

    // A volume is measured on the host.
    private static bool HasTable(in LabelRequest request) => request.NeedsSums && !request.Stack.IsPresent;
}

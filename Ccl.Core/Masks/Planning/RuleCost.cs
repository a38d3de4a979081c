using Ccl.Core.Masks.Morphology;
using Ccl.Core.Masks.Planes;

namespace Ccl.Core.Masks.Planning;

/// <summary>A guess at a plan's work, as so many bytes compared with a range.</summary>
internal static class RuleCost
{
    private const int PerConversion = 3, PerCount = 4, PerMean = 4, PerFloodedWord = 32;

    // Threads meet after each sweep, so a long row of them is worth no more threads than a few.
    private const int MostSweeps = 4;

    public static double Of(RulePlan plan)
    {
        BitLayout layout = plan.Layout;
        double perPixel = PerConversion * plan.Pixels.SlotCount, perWord = 0;
        foreach (ref MaskStep step in plan.Steps)
        {
            switch (step.Operation)
            {
                case MaskOperation.Range or MaskOperation.Otsu:
                    perPixel += plan.Pixels.Steps[step.Pixels].Format.PixelSize;
                    perPixel += step.Operation == MaskOperation.Otsu ? PerCount : 0;
                    break;
                case MaskOperation.LocalMean:
                    perPixel += PerMean;
                    break;
                case MaskOperation.Dilate:
                    DilationPlan dilation = plan.DilationOf(step);
                    perWord += sizeof(ulong) * dilation.Passes.Length * Math.Min(dilation.Sweeps, MostSweeps);
                    break;
                default:
                    perWord += step.Operation == MaskOperation.Flood ? PerFloodedWord : sizeof(ulong);
                    break;
            }
        }

        return (perPixel * layout.Width * layout.Height * layout.Depth) + (perWord * layout.Words);
    }
}

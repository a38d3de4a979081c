using Ccl.Core.Contract;
using Ccl.Core.Masks.Holes;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks;

/// <summary>Stage 1 for an image: its rule, then its holes. Serves one call at a time.</summary>
internal sealed class MaskStage(BufferSet buffers, BandLayout layout, int vectorBits)
{
    private RuleRunner? rules;
    private HoleFiller? holes;

    /// <summary>Replaces the request's image by the one that is to be labeled.</summary>
    public void Prepare(ref LabelRequest request)
    {
        if (request.Rule.IsPresent)
        {
            rules ??= new RuleRunner(buffers, vectorBits);
            request.Image = rules.Run(
                request.Rule, request.Image, request.Format, request.Width, request.Height, request.MaxThreads);
            request.Rule = default;
        }

        if (request.MaxHoleArea > 0 && Math.Min(request.Width, request.Height) > 2)
        {
            request = (holes ??= new HoleFiller(buffers, layout, vectorBits)).Fill(request);
        }
    }
}

using Ccl.Core.Contract;
using Ccl.Core.Masks.Holes;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks;

/// <summary>Stage 1 for an image or volume: its rule, then its holes. Serves one call at a time.</summary>
internal sealed unsafe class MaskStage(BufferSet buffers, BandLayout layout, int vectorBits)
{
    private const long NonZeroId = -1;

    private readonly RuleRunner rules = RuleRunner.Create(buffers, vectorBits);
    private HoleFiller? holes;

    /// <summary>
    /// Whether a rule looks at nothing but each pixel itself, so that any rows can go through it alone.
    /// </summary>
    public static bool IsPerPixel(in RuleData rule)
    {
        bool isPerPixel = true;
        for (int i = 0; i < rule.Count; i++)
        {
            isPerPixel &= rule.Nodes[i].Operation is RuleOperation.Image or RuleOperation.Convert
                or RuleOperation.NonZero or RuleOperation.Above or RuleOperation.AtMost or RuleOperation.InRange
                or RuleOperation.Not or RuleOperation.And or RuleOperation.Or;
        }

        return isPerPixel;
    }

    /// <summary>Replaces the request's image by the one that is to be labeled.</summary>
    public void Prepare(ref LabelRequest request) => Prepare(ref request, needsBits: false);

    /// <summary>Writes the mask that would be labeled, and its bits too if there is a plane for them.</summary>
    public void Write(ref LabelRequest request, Plane mask, Plane bits)
    {
        Prepare(ref request, needsBits: true);
        rules.Unpack(request, mask, bits);
    }

    private void Prepare(ref LabelRequest request, bool needsBits)
    {
        // With no limit on their size, the holes are all that a flood from the edges misses, and need no labels.
        bool floods = request.MaxHoleArea >= request.PixelCount && request.MaxHoleArea > 0 && !request.MultiValued;
        if (request.Rule.IsPresent || floods || needsBits)
        {
            RuleNode* nonZero = stackalloc RuleNode[] { default, new() { Operation = RuleOperation.NonZero } };
            if (!request.Rule.IsPresent)
            {
                request.Rule = new RuleData { Id = NonZeroId, Nodes = nonZero, Count = 2 };
                request.Format = new PixelFormat(PixelFormat.Byte, 1);
            }

            // Holes take the other connectivity, or they would leak between diagonal pixels.
            HoleFilling filling = request.Adjacency == Adjacency.Four ? HoleFilling.ByCorners : HoleFilling.BySides;
            rules.Run(ref request, floods ? filling : HoleFilling.None);
            request.MaxHoleArea = floods ? 0 : request.MaxHoleArea;
        }

        if (request.MaxHoleArea > 0 && Math.Min(request.Width, request.SliceHeight) > 2 && request.Height != 0)
        {
            request = (holes ??= new HoleFiller(buffers, layout, vectorBits)).Fill(request);
        }
    }
}

using Ccl.Core.Contract;
using Ccl.Core.Labeling.Volumes;
using Ccl.Core.Masks;

namespace Ccl.Core.Pipeline;

/// <summary>
/// Puts some rows of a volume through stage 1 as an image, on the thread that is about to label them.
/// </summary>
internal sealed class RowPacker(MaskStage masks) : IRowPacker
{
    public Plane Pack(Plane rows, int count, in LabelRequest volume)
    {
        LabelRequest image = volume with { Image = rows, Height = count, Stack = default, MaxThreads = 1 };
        masks.Prepare(ref image);
        return image.Image;
    }
}

using Ccl.Core.Contract;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>Stage 1 for one slab, when the volume's rule looks at each voxel by itself.</summary>
internal interface IRowPacker
{
    /// <summary>A bit for each voxel of <paramref name="count"/> rows. They last until the next call.</summary>
    Plane Pack(Plane rows, int count, in LabelRequest volume);
}

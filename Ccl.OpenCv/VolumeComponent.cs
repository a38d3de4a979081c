using Ccl.Core.Runs;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>One connected component of a volume. It is a copy, and stays valid after its result is refilled or disposed.</summary>
public readonly struct VolumeComponent
{
    private readonly int? value;

    internal VolumeComponent(int label, in VolumeSums sums, bool hasValue)
    {
        ComponentSums flat = sums.Flat;
        Label = label;
        Box = new VoxelBox(
            flat.Left, flat.Top, sums.Depth.Front, flat.Right - flat.Left, flat.Bottom - flat.Top, sums.Depth.Back - sums.Depth.Front);
        Volume = flat.Area;
        Centroid = new Point3d((double)flat.SumX / Volume, (double)flat.SumY / Volume, (double)sums.Depth.SumZ / Volume);
        value = hasValue ? sums.Value : null;
    }

    /// <summary>Its value in the label volume: 1 or more.</summary>
    public int Label { get; }

    /// <summary>The smallest upright box that holds it.</summary>
    public VoxelBox Box { get; }

    /// <summary>Its number of voxels.</summary>
    public long Volume { get; }

    /// <summary>The mean of its voxels' coordinates, from exact sums: X is the column, Y the row and Z the slice.</summary>
    public Point3d Centroid { get; }

    /// <summary>The value that its voxels have in a multi-valued volume.</summary>
    /// <exception cref="InvalidOperationException"><see cref="VolumeOptions.MultiValued"/> was not set.</exception>
    public int Value =>
        value ?? throw new InvalidOperationException(
            "Value was not computed. Set VolumeOptions.MultiValued in the call that labels the volume.");

    /// <summary>The label, volume and box.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"#{Label}: volume {Volume}, {Box.Width}x{Box.Height}x{Box.Depth} at ({Box.X}, {Box.Y}, {Box.Z})");
}

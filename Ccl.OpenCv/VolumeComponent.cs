using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// One connected component of a volume. It is a copy, and stays valid after its result is refilled or disposed.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.VolumeComponentJson))]
#endif
public readonly struct VolumeComponent
{
    private readonly int? value;

    internal VolumeComponent(int label, in VolumeRow row, bool hasValue)
    {
        Label = label;
        Box = new VoxelBox(
            row.Left, row.Top, row.Front, row.Right - row.Left, row.Bottom - row.Top, row.Back - row.Front);
        Volume = row.Volume;
        Centroid = new Point3d((double)row.SumX / Volume, (double)row.SumY / Volume, (double)row.SumZ / Volume);
        value = hasValue ? row.Value : null;
    }

    /// <summary>Its value in the label volume: 1 or more.</summary>
    public int Label { get; }

    /// <summary>The smallest upright box that holds it.</summary>
    public VoxelBox Box { get; }

    /// <summary>Its number of voxels.</summary>
    public long Volume { get; }

    /// <summary>
    /// The mean of its voxels' coordinates, from exact sums: X is the column, Y the row and Z the slice.
    /// </summary>
    public Point3d Centroid { get; }

    /// <summary>The value that its voxels have in a multi-valued volume.</summary>
    /// <exception cref="InvalidOperationException"><see cref="VolumeOptions.MultiValued"/> was not set.</exception>
    public int Value =>
        value ?? throw new InvalidOperationException(
            "Value was not computed. Set VolumeOptions.MultiValued in the call that labels the volume.");

    internal int? MeasuredValue => value;

    /// <summary>The label, volume and box.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"#{Label}: volume {Volume}, {Box.Width}x{Box.Height}x{Box.Depth} at ({Box.X}, {Box.Y}, {Box.Z})");
}

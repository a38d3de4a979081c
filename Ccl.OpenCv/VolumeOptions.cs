namespace Ccl.OpenCv;

/// <summary>
/// What to label and keep in a volume. The order is <see cref="Foreground"/>, <see cref="FillHoles"/>, the volume and
/// border rules, <see cref="KeepLargestPerValue"/> and <see cref="KeepLargest"/>.
/// </summary>
public sealed record VolumeOptions
{
    /// <summary>Which voxels touch. The default is 26-connectivity, where a shared corner is enough.</summary>
    public VoxelConnectivity Connectivity { get; init; } = VoxelConnectivity.Connectivity26;

    /// <summary>What to compute: any of labels, stats and the cleaned mask. The default is labels and stats.</summary>
    public LabelOutputs Outputs { get; init; } = LabelOutputs.Labels | LabelOutputs.Stats;

    /// <summary>Which voxels are foreground. The default, null, takes the volume to be a mask.</summary>
    public PixelRule? Foreground { get; init; }

    /// <summary>
    /// Joins neighbours of equal value in a CV_8U, CV_16U or CV_32S volume. See <see cref="VolumeComponent.Value"/>.
    /// </summary>
    public bool MultiValued { get; init; }

    /// <summary>
    /// With <see cref="MultiValued"/>, the value that gets label 0. The default is 0; null labels every voxel.
    /// </summary>
    public int? Background { get; init; } = 0;

    /// <summary>
    /// Turns background that does not reach a face of the volume into foreground. That background is 6-connected, or
    /// 26-connected if the foreground is 6-connected. In a <see cref="MultiValued"/> volume a hole takes its
    /// neighbours' value, and stays if they have several.
    /// </summary>
    public bool FillHoles { get; init; }

    /// <summary>With <see cref="FillHoles"/>, leaves holes of more voxels than this open.</summary>
    public long MaxHoleVolume { get; init; } = long.MaxValue;

    /// <summary>Drops components of fewer voxels than this.</summary>
    public long MinVolume { get; init; }

    /// <summary>Drops components of more voxels than this.</summary>
    public long MaxVolume { get; init; } = long.MaxValue;

    /// <summary>
    /// Drops components that touch one of the volume's six faces. A single slice has only its four edges.
    /// </summary>
    public bool ExcludeBorder { get; init; }

    /// <inheritdoc cref="LabelOptions.KeepLargestPerValue"/>
    public int? KeepLargestPerValue { get; init; }

    /// <summary>
    /// Of the components that the other rules leave, keeps this many of the largest. A tie goes to the lower label.
    /// </summary>
    public int? KeepLargest { get; init; }
}

namespace Ccl.Core.Contract;

/// <summary>What can be measured beyond the box, area and centroid. Each has a table of its own.</summary>
[Flags]
internal enum MeasureKinds
{
    None = 0,

    /// <summary>An <see cref="int"/>.</summary>
    Value = 1,

    /// <summary><see cref="ShapeSums"/></summary>
    Shape = 2,

    /// <summary><see cref="IntensitySums"/></summary>
    Intensity = 4,

    /// <summary>Those that a back end sums as it labels. The others are taken from each component's runs.</summary>
    Summed = Value | Shape | Intensity,

    /// <summary><see cref="VolumeRow"/>, which a volume has in place of OpenCV's tables.</summary>
    Voxels = 8,

    /// <summary><see cref="OutlineRow"/></summary>
    Outline = 16,
}

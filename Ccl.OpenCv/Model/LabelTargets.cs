using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Model;

/// <summary>Where a call's answer goes. The tables have one row for each label; what was not asked for is absent.</summary>
internal readonly record struct LabelTargets
{
    public Plane Labels { get; init; }

    public Plane Mask { get; init; }

    public Plane Stats { get; init; }

    public Plane Centroids { get; init; }

    public Plane Values { get; init; }

    /// <summary>Rows of <see cref="ShapeSums"/>.</summary>
    public Plane Shapes { get; init; }

    /// <summary>Rows of <see cref="IntensitySums"/>.</summary>
    public Plane Intensities { get; init; }

    /// <summary>Receives each component's runs and outline.</summary>
    public RegionStore? Regions { get; init; }
}

using Ccl.Core.Runs;

namespace Ccl.Core.Contract;

/// <summary>Where a call's answer goes. The tables have one row for each label; what was not asked for is absent.</summary>
internal struct LabelTargets
{
    public Plane Labels;

    public Plane Mask;

    public Plane Stats;

    public Plane Centroids;

    public Plane Values;

    /// <summary>Rows of <see cref="ShapeSums"/>.</summary>
    public Plane Shapes;

    /// <summary>Rows of <see cref="IntensitySums"/>.</summary>
    public Plane Intensities;

    /// <summary>Receives each component's runs and outline.</summary>
    public RegionStore? Regions;
}

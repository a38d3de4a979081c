namespace Ccl.Core.Contract;

/// <summary>Where a call's images and OpenCV's two tables go. What was not asked for is absent.</summary>
internal struct LabelTargets
{
    public const int StatsColumns = 5, CentroidColumns = 2;

    public Plane Labels;
    public Plane Mask;
    public Plane Stats;
    public Plane Centroids;
}

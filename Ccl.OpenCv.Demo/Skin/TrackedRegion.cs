namespace Ccl.OpenCv.Demo.Skin;

/// <summary>A region, and the number that stays with it from frame to frame, from 1.</summary>
internal readonly record struct TrackedRegion(Component Region, int Track);

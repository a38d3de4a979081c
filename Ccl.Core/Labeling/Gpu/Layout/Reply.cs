namespace Ccl.Core.Labeling.Gpu.Layout;

/// <summary>All that comes back from the device, in one buffer so that it takes one copy.</summary>
/// <remarks><code>
/// | component count | run count | each run's component, if asked for | a row of Columns for each component |
/// </code></remarks>
internal static class Reply
{
    public const int ComponentCount = 0, RunCount = 1, RunLabels = 2;
}

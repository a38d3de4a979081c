using Ccl.Core.Runs;

namespace Ccl.Core.Contract;

/// <summary>Which components to keep: the limits come first, then the sink's verdict, then the two quotas.</summary>
internal readonly record struct Selection(int MinArea, int MaxArea, bool ExcludeBorder)
{
    /// <summary>Whether <see cref="ILabelSink.Admits"/> is asked.</summary>
    public bool AsksSink { get; init; }

    public int? KeepLargestPerValue { get; init; }

    public int? KeepLargest { get; init; }

    public bool Admits(in ComponentSums sums, int width, int height) =>
        sums.Area >= MinArea && sums.Area <= MaxArea && !(ExcludeBorder && sums.TouchesBorder(width, height));
}

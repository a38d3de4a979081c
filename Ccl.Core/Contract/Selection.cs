namespace Ccl.Core.Contract;

/// <summary>Which components to keep: the limits come first, then the sink's verdict, then the two quotas.</summary>
internal readonly record struct Selection(int MinArea, int MaxArea, bool ExcludeBorder)
{
    /// <summary>Whether the caller is asked about each component.</summary>
    public bool AsksSink { get; init; }

    public int? KeepLargestPerValue { get; init; }

    public int? KeepLargest { get; init; }
}

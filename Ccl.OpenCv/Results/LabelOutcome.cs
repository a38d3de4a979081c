namespace Ccl.OpenCv.Results;

/// <summary>The label count of a call that succeeded, and where it ran.</summary>
internal readonly record struct LabelOutcome(int Count, CclDevice Device, string? FallbackReason);

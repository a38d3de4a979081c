namespace Ccl.Core.Masks;

/// <summary>How finely the work of a rule is cut up.</summary>
/// <param name="BytesPerThread">Below this many bytes read, waking a thread costs more than it saves.</param>
/// <param name="WordsPerBand">Above this, the passes of a dilation no longer find one another's results in the nearest cache.</param>
internal sealed record RuleGrain(int BytesPerThread, int WordsPerBand)
{
    public static RuleGrain Default { get; } = new(BytesPerThread: 384 * 1024, WordsPerBand: 2048);
}

namespace Ccl.Core.Masks.Planes;

/// <summary>How finely the work of a rule is cut up.</summary>
/// <param name="NanosecondsPerByte">
/// A guess at what it costs to go over a byte, which sets the number of threads.
/// </param>
/// <param name="WordsPerBand">
/// Above this, the passes of a dilation no longer find one another's results in the cache.
/// </param>
/// <param name="StripePixels">How many pixels are converted at a time: a multiple of 64.</param>
internal sealed record RuleGrain(double NanosecondsPerByte, int WordsPerBand, int StripePixels)
{
    public static RuleGrain Default { get; } = new(NanosecondsPerByte: 0.1, WordsPerBand: 2048, StripePixels: 4096);
}

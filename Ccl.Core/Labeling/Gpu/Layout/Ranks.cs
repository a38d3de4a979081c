namespace Ccl.Core.Labeling.Gpu.Layout;

/// <summary>
/// The buffer that counts set bits, which turns a root into its component's index and a run's start into the run's.
/// </summary>
/// <remarks><code>
/// | a bit for each root | a bit for each run's start | bits before each word, in its block | bits before each block |
/// all | |&lt;------------------- words ---------------------&gt;|
/// </code></remarks>
internal static class Ranks
{
    public const int WordsPerThread = 4, BlockWords = WordsPerThread * Linear.GroupSize;

    public static int WordSums(int words) => words;

    public static int BlockSums(int words) => 2 * words;

    public static int Total(int words) => BlockSums(words) + ((words + BlockWords - 1) / BlockWords);
}

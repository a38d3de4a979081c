namespace Ccl.Core.Runs;

/// <summary>How an image lies in its edge words. A narrow one would otherwise spend a word on each line.</summary>
internal enum RunForm
{
    /// <summary>Each line starts a word.</summary>
    Rows,

    /// <summary>An image one pixel wide, read as one row.</summary>
    Column,

    /// <summary>Several lines share a word, as <see cref="Fold"/> lays them out, and every word is stored.</summary>
    Folded,
}

/// <summary>The lines of a narrow image, side by side in words.</summary>
/// <remarks><code>
/// width 3, pitch 4:   a b c . d e f . g h i . ...     A blank column keeps each line's runs apart,
///                     line 0  line 1  line 2          and the line above is one shift away.
/// </code></remarks>
internal readonly struct Fold(int width)
{
    public const int MaxWidth = 15;

    public readonly int Shift = int.Log2(width) + 1;

    public int Pitch => 1 << Shift;

    public int LinesPerWord => 64 >> Shift;
}

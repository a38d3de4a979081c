using Ccl.Core.Contract;

namespace Ccl.Core.Masks.Morphology;

/// <summary>A structuring element, cut into rectangles: each run of a row, joined with the same run in the rows below.</summary>
/// <remarks>
/// <code>
///    . . a . .
///    b b b b b
///    b b b b b      The anchor is OpenCV's default: half the width and half the height, rounded down.
///    b b b b b
///    . . c . .
/// </code>
/// </remarks>
internal sealed class Element
{
    private readonly Block[] blocks;
    private readonly int width;
    private readonly int height;

    /// <summary>Takes the bytes of <paramref name="pixels"/> that are not 0.</summary>
    public unsafe Element(Plane pixels, int width, int height)
    {
        this.width = width;
        this.height = height;
        List<Block> found = [];
        Dictionary<Extent, int> latest = [];
        for (int row = 0; row < height; row++)
        {
            int y = row - (height / 2);
            foreach (Extent run in Runs(new ReadOnlySpan<byte>(pixels.Row(row), width)))
            {
                if (latest.TryGetValue(run, out int above) && found[above].Y.Last == y - 1)
                {
                    found[above] = new Block(run, found[above].Y with { Last = y });
                }
                else
                {
                    latest[run] = found.Count;
                    found.Add(new Block(run, new Extent(y, y)));
                }
            }
        }

        blocks = [.. found];
    }

    public ReadOnlySpan<Block> Blocks => blocks;

    /// <summary>Whether it is one rectangle that holds the anchor.</summary>
    public bool IsRectangle => blocks is [{ X: { First: <= 0, Last: >= 0 }, Y: { First: <= 0, Last: >= 0 } }];

    public bool IsAnchorAlone => blocks is [{ X.Reach: 0, Y.Reach: 0 }];

    public override string ToString() => $"{width}x{height}";

    private static List<Extent> Runs(ReadOnlySpan<byte> row)
    {
        List<Extent> runs = [];
        int anchor = row.Length / 2;
        for (int x = 0; row[x..].IndexOfAnyExcept((byte)0) is >= 0 and int gap;)
        {
            int start = x + gap;
            x = row[start..].IndexOf((byte)0) is >= 0 and int length ? start + length : row.Length;
            runs.Add(new Extent(start - anchor, x - 1 - anchor));
        }

        return runs;
    }
}

using Ccl.Core.Contract;

namespace Ccl.OpenCv.Rules;

/// <summary>
/// A structuring element, cut into boxes: each run of a row, joined with the same run in the rows below, and each such
/// rectangle with the same in the slices behind.
/// </summary>
/// <remarks>
/// <code>
///    . . a . .
///    b b b b b
///    b b b b b      The anchor is OpenCV's default: half of each side, rounded down.
///    b b b b b
///    . . c . .
/// </code>
/// </remarks>
internal sealed class StructuringElement
{
    private readonly int width, height, depth;

    /// <param name="sides">The last is the width.</param>
    /// <param name="isSet">Tells of a pixel, by its place in raster order.</param>
    public StructuringElement(int[] sides, Func<long, bool> isSet)
    {
        IsVolume = sides.Length == 3;
        width = sides[sides.Length - 1];
        height = sides.Length > 1 ? sides[sides.Length - 2] : 1;
        depth = IsVolume ? sides[0] : 1;
        List<Block> boxes = [];
        Dictionary<Block, int> latest = [];
        for (int slice = 0; slice < depth; slice++)
        {
            long z = slice - (depth / 2);
            foreach (Block flat in Rectangles((long)slice * height * width, isSet))
            {
                if (latest.TryGetValue(flat, out int front) && boxes[front].Z.Last == z - 1)
                {
                    boxes[front] = flat with { Z = new Extent(boxes[front].Z.First, z) };
                }
                else
                {
                    latest[flat] = boxes.Count;
                    boxes.Add(flat with { Z = new Extent(z, z) });
                }
            }
        }

        Blocks = [.. boxes];
    }

    public Block[] Blocks { get; }

    public bool IsVolume { get; }

    public bool IsAnchorAlone => Blocks.Length == 1 && Blocks[0] == default;

    public override string ToString() => IsVolume ? $"{width}x{height}x{depth}" : $"{width}x{height}";

    private List<Block> Rectangles(long start, Func<long, bool> isSet)
    {
        List<Block> found = [];
        Dictionary<Extent, int> latest = [];
        for (int row = 0; row < height; row++)
        {
            long y = row - (height / 2);
            foreach (Extent run in Runs(start + ((long)row * width), isSet))
            {
                if (latest.TryGetValue(run, out int above) && found[above].Y.Last == y - 1)
                {
                    found[above] = new Block(run, new Extent(found[above].Y.First, y), default);
                }
                else
                {
                    latest[run] = found.Count;
                    found.Add(new Block(run, new Extent(y, y), default));
                }
            }
        }

        return found;
    }

    private IEnumerable<Extent> Runs(long start, Func<long, bool> isSet)
    {
        for (long x = 0; x < width; x++)
        {
            long first = x;
            while (x < width && isSet(start + x))
            {
                x++;
            }

            if (x > first)
            {
                yield return new Extent(first - (width / 2), x - 1 - (width / 2));
            }
        }
    }
}

using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ccl.OpenCv.Tests.Objects;

/// <summary>The definitions of splitting and joining, word for word and with no thought for speed.</summary>
internal sealed class PlainObjects(int[] values, int width, int? background)
{
    private const long Nowhere = int.MaxValue;

    private static readonly ConcurrentDictionary<object, int[]> Known = new();

    private readonly int height = width == 0 ? 0 : values.Length / width;
    private readonly int[] parents = [.. Enumerable.Range(0, values.Length)];

    private IEnumerable<int> Foreground => Enumerable.Range(0, values.Length).Where(at => values[at] != background);

    /// <summary>Every target asks for the same answers, so each is worked out once.</summary>
    public static int[] Label(int[] values, int width, LabelOptions options)
    {
        string hash = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())));
        var plain = new PlainObjects(values, width, options.Background);
        return Known.GetOrAdd(
            (hash, width, options.Background, options.JoinWithin, options.SplitTouching, options.Connectivity),
            _ => options.JoinWithin is Size gap
                ? plain.Join(gap)
                : plain.Split(options.SplitTouching.Value, options.Connectivity));
    }

    private int[] Split(double depth, PixelConnectivity connectivity)
    {
        double[] d = new double[values.Length];
        long[] alongRows = [.. Enumerable.Range(0, values.Length).Select(AlongRow)];
        foreach (int at in Foreground)
        {
            d[at] = Distance(at, alongRows);
        }

        // A piece is known by its peak. The sort is stable, so ties stay in raster order.
        int[] order = [.. Foreground.OrderByDescending(at => d[at])], visit = new int[values.Length];
        for (int i = 0; i < order.Length; i++)
        {
            int p = order[i];
            int[] pieces =
            [
                .. Near(p, 1, 1).Where(q => visit[q] != 0)
                    .Where(q => connectivity == PixelConnectivity.Connectivity8 || q % width == p % width
                        || q / width == p / width)
                    .OrderBy(q => visit[q]).Select(Find),
            ];
            visit[p] = i + 1;
            if (pieces.Length != 0)
            {
                int joined = pieces.Any(IsDeep) ? pieces.First(IsDeep) : pieces.MinBy(peak => visit[peak]);
                Array.ForEach([p, .. pieces.Where(peak => !IsDeep(peak))], peak => parents[peak] = joined);
            }

            bool IsDeep(int peak) => d[peak] - d[p] > depth;
        }

        return Number();
    }

    private int[] Join(Size gap)
    {
        foreach (int p in Foreground)
        {
            foreach (int q in Near(p, gap.Width + 1L, gap.Height + 1L))
            {
                parents[Find(q)] = Find(p);
            }
        }

        return Number();
    }

    /// <summary>How many columns away the nearest other value in a pixel's row is.</summary>
    private long AlongRow(int at)
    {
        int x = at % width;
        int before = values.AsSpan(at - x, x).LastIndexOfAnyExcept(values[at]);
        int after = values.AsSpan(at, width - x).IndexOfAnyExcept(values[at]);
        return Math.Min(before < 0 ? Nowhere : x - before, after < 0 ? Nowhere : after);
    }

    /// <summary>Tries rows outwards, until they are too far to matter. With no background, all are level.</summary>
    private double Distance(int at, long[] alongRows)
    {
        long least = Nowhere * Nowhere;
        for (long dy = 0; dy * dy < least && dy < height; dy++)
        {
            least = Math.Min(least, (dy * dy) + Math.Min(Square(at - (dy * width)), Square(at + (dy * width))));
        }

        return Math.Sqrt(least);

        long Square(long other) => other < 0 || other >= values.Length ? Nowhere * Nowhere
            : values[other] != values[at] ? 0
            : alongRows[other] * alongRows[other];
    }

    /// <summary>The pixels of the same value, at most so many columns and rows away.</summary>
    private IEnumerable<int> Near(int at, long columns, long rows)
    {
        (int y, int x) = Math.DivRem(at, width);
        for (long row = Math.Max(0, y - rows); row <= Math.Min(height - 1, y + rows); row++)
        {
            for (long column = Math.Max(0, x - columns); column <= Math.Min(width - 1, x + columns); column++)
            {
                if (values[(row * width) + column] == values[at])
                {
                    yield return (int)((row * width) + column);
                }
            }
        }
    }

    private int Find(int at)
    {
        while (parents[at] != at)
        {
            at = parents[at] = parents[parents[at]];
        }

        return at;
    }

    private int[] Number()
    {
        int[] labels = new int[values.Length], labelOfRoot = new int[values.Length];
        int count = 0;
        foreach (int at in Foreground)
        {
            ref int label = ref labelOfRoot[Find(at)];
            labels[at] = label = label == 0 ? ++count : label;
        }

        return labels;
    }
}

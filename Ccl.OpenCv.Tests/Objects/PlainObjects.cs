using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ccl.OpenCv.Tests.Objects;

/// <summary>The definitions of splitting and joining, word for word and with no thought for speed.</summary>
internal sealed class PlainObjects(int[] values, int width, int? background)
{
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
        foreach (int at in Foreground)
        {
            d[at] = Distance(at);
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

    /// <summary>Tries rows and columns outwards, until they are too far to matter. With no background, all are level.</summary>
    private double Distance(int at)
    {
        (int y, int x) = Math.DivRem(at, width);
        long least = long.MaxValue;
        for (long dy = 0; dy * dy < least && dy < height; dy++)
        {
            for (long dx = 0; (dx * dx) + (dy * dy) < least && dx < width; dx++)
            {
                if (Differs(x - dx, y - dy) || Differs(x + dx, y - dy) || Differs(x - dx, y + dy) || Differs(x + dx, y + dy))
                {
                    least = (dx * dx) + (dy * dy);
                }
            }
        }

        return Math.Sqrt(least);

        bool Differs(long column, long row) =>
            column >= 0 && column < width && row >= 0 && row < height && values[(row * width) + column] != values[at];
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

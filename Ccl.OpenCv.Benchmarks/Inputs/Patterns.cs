using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Inputs;

/// <summary>Masks made from a rule, for the benchmarks and the tests.</summary>
internal static unsafe class Patterns
{
    public static IReadOnlyDictionary<string, Func<int, int, Mat>> Named { get; } =
        new Dictionary<string, Func<int, int, Mat>>
        {
            ["empty"] = (w, h) => Where(w, h, (_, _) => false),
            ["solid"] = (w, h) => Where(w, h, (_, _) => true),
            ["chessboard"] = (w, h) => Where(w, h, (x, y) => (x + y) % 2 == 0),
            ["dots"] = (w, h) => Where(w, h, (x, y) => x % 2 == 0 && y % 2 == 0),
            ["vertical stripes"] = (w, h) => Where(w, h, (x, _) => x % 2 == 0),
            ["horizontal stripes"] = (w, h) => Where(w, h, (_, y) => y % 2 == 0),
            ["diagonal stripes"] = (w, h) => Where(w, h, (x, y) => (x + y) % 3 == 0),
            ["comb"] = (w, h) => Where(w, h, (x, y) => x % 2 == 0 || y == h - 1),
            ["serpentine"] = (w, h) => Where(w, h, (x, y) => y % 2 == 0 || x == (y % 4 == 1 ? w - 1 : 0)),
            ["upright serpentine"] = (w, h) => Where(w, h, (x, y) => x % 2 == 0 || y == (x % 4 == 1 ? h - 1 : 0)),
            ["spiral"] = Spiral,
        };

    public static Mat Where(int width, int height, Func<int, int, bool> isSet)
    {
        var mask = new Mat(height, width, MatType.CV_8UC1);
        byte* pixel = mask.DataPointer;
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                *pixel++ = isSet(x, y) ? byte.MaxValue : byte.MinValue;
            }
        }

        return mask;
    }

    /// <summary>Squares of <paramref name="grain"/> pixels a side, each set with the given probability.</summary>
    public static Mat Noise(int width, int height, double density, int grain = 1, int seed = 1)
    {
        var random = new Random(seed);
        int columns = (width / grain) + 1;
        bool[] cells = new bool[columns * ((height / grain) + 1)];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = random.NextDouble() < density;
        }

        return Where(width, height, (x, y) => cells[(y / grain * columns) + (x / grain)]);
    }

    // Nested rings, each opened below its top left corner and bridged to the next.
    private static Mat Spiral(int width, int height) => Where(width, height, (x, y) =>
    {
        int ring = Math.Min(Math.Min(x, width - 1 - x), Math.Min(y, height - 1 - y));
        return (ring % 2 == 0) != (x == ring && y == ring + 1);
    });
}

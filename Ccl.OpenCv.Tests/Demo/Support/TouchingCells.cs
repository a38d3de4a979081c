namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>A drawn field of stained cells, most of them in clumps. It is always the same picture.</summary>
internal static class TouchingCells
{
    private const int Width = 636, Height = 400;

    public static IReadOnlyList<Cell> Cells { get; } = Scatter();

    public static Mat Draw()
    {
        using Mat light = new(Height, Width, MatType.CV_32FC1, Scalar.All(0));
        foreach (Cell cell in Cells)
        {
            int reach = (int)(1.3 * cell.Radius);
            for (int y = (int)cell.Centre.Y - reach; y <= cell.Centre.Y + reach; y++)
            {
                for (int x = (int)cell.Centre.X - reach; x <= cell.Centre.X + reach; x++)
                {
                    light.Set(y, x, (float)Math.Max(light.At<float>(y, x), cell.LightAt(new Point2d(x, y))));
                }
            }
        }

        // From night blue to ice blue, in few enough steps to compress well.
        using Mat steps = new(), blue = new(), green = new(), red = new();
        light.ConvertTo(steps, MatType.CV_8U, 64);
        steps.ConvertTo(blue, MatType.CV_8U, 3.2, 44);
        steps.ConvertTo(green, MatType.CV_8U, 3.0, 26);
        steps.ConvertTo(red, MatType.CV_8U, 2.6, 18);
        var picture = new Mat();
        Cv2.Merge([blue, green, red], picture);
        return picture;
    }

    private static List<Cell> Scatter()
    {
        var random = new Random(7);
        var room = new Rect2d(44, 44, Width - 88, Height - 88);
        List<Cell> cells = [];
        (Point2d Start, int Size)[] clumps =
        [
            (new(100, 100), 6), (new(330, 200), 8), (new(540, 90), 4), (new(110, 310), 4), (new(540, 310), 5),
            (new(280, 50), 2), (new(270, 350), 2), (new(410, 350), 1), (new(420, 50), 1), (new(590, 200), 1),
            (new(46, 215), 1),
        ];
        foreach ((int index, (Point2d start, _)) in clumps.Index())
        {
            cells.Add(NewCell(index) with { Centre = start });
        }

        for (int attempt = 0; attempt < 4000; attempt++)
        {
            Cell parent = cells[random.Next(cells.Count)], cell = NewCell(parent.Clump);
            (double sin, double cos) = double.SinCosPi(2 * random.NextDouble());
            double distance = 0.88 * (parent.Radius + cell.Radius);
            cell = cell with { Centre = parent.Centre + (new Point2d(cos, sin) * distance) };
            bool HasRoom(Cell other) => other == parent || other.Centre.DistanceTo(cell.Centre)
                > (other.Clump == cell.Clump ? 1 : 1.3) * (other.Radius + cell.Radius);
            if (cells.Count(other => other.Clump == cell.Clump) < clumps[cell.Clump].Size
                && room.Contains(cell.Centre) && cells.TrueForAll(HasRoom))
            {
                cells.Add(cell);
            }
        }

        return cells;

        Cell NewCell(int clump) => new(
            default, 22 + (11 * random.NextDouble()), random.NextDouble(), 0.8 + (0.2 * random.NextDouble()), clump);
    }

    /// <summary>An ellipse with the area of a disc of that radius, brightest in its middle.</summary>
    internal sealed record Cell(Point2d Centre, double Radius, double HalfTurns, double Brightness, int Clump)
    {
        private const double Stretch = 1.07;

        public double LightAt(Point2d point)
        {
            (double sin, double cos) = double.SinCosPi(HalfTurns);
            (double x, double y) = point - Centre;
            double reach = double.Hypot(((x * cos) + (y * sin)) / Stretch, ((y * cos) - (x * sin)) * Stretch) / Radius;
            return Brightness * (1 - (0.4 * reach * reach)) * Math.Clamp(0.5 + ((1 - reach) * Radius / 2), 0, 1);
        }
    }
}

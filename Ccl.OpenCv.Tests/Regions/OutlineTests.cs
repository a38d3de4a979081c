using System.Runtime.InteropServices;
using Ccl.Core.Measures.Outlines;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>Contours and outlines from runs alone, which is the same code for every back end.</summary>
public sealed class OutlineTests : IDisposable
{
    private readonly BufferSet buffers = new();
    private readonly OutlineMeasurer measurer;

    public OutlineTests() => measurer = new OutlineMeasurer(buffers);

    public void Dispose() => buffers.Dispose();

    [Test]
    public void RandomComponentsAnywhereInALargeImage([Values(3_000, 1 << 24)] int reach)
    {
        var random = new Random(11);
        int seen = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            using Mat mask = Patterns.Noise(24, 24, 0.2 + (0.6 * random.NextDouble()), seed: trial);
            seen += AssertComponents(mask, new Point(random.Next(reach - 24), random.Next(3_000)));
        }

        Assert.That(seen, Is.GreaterThan(5000));
    }

    /// <summary>Symmetry makes many rectangles of equal area, and sides of the hull that are parallel.</summary>
    [Test]
    public void EllipsesAndPolygons()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 300; trial++)
        {
            using var mask = new Mat(201, 201, MatType.CV_8UC1, Scalar.All(0));
            int radius = random.Next(1, 100), step = 360 / random.Next(3, 13);
            var axes = new Size(radius, trial % 2 == 0 ? radius : random.Next(radius));
            Point[] polygon =
                Cv2.Ellipse2Poly(new Point(100, 100), axes, 15 * random.Next(12), 0, 360, trial % 3 == 0 ? 1 : step);
            Cv2.FillPoly(mask, [polygon], Scalar.All(255));
            Assert.That(AssertComponents(mask, default), Is.Positive);
        }
    }

    // The contour passes a vertex of the hull twice, and two rectangles have the same area.
    [TestCase("110/101/100")]
    [TestCase("11000/00100/00111/01000/10000")]
    [TestCase("00010/00001/00001/00010/11101")]
    public void TiedRectangles(string picture)
    {
        using Mat mask = Oracle.Parse(picture);
        Assert.That(AssertComponents(mask, default), Is.EqualTo(1));
    }

    [TestCase("1", 0, 0)]
    [TestCase("1111", 6, 3)]
    [TestCase("1/1/1", 4, 2)]
    [TestCase("100/010/001", 5.656854, 2.828427)]
    [TestCase("001/010/100", 5.656854, 2.828427)]
    public void APixelOrALineHasNoAreaAndNoNaN(string picture, double perimeter, double length)
    {
        using Mat mask = Oracle.Parse(picture);
        ComponentOutline outline = Measure(RegionOracle.Runs(mask, default));
        Assert.That(
            (double[])[outline.Area, outline.ConvexArea, outline.Circularity, outline.Solidity, outline.MinFeret],
            Is.All.Zero);
        Assert.That(
            (double[])[outline.Perimeter, outline.MaxFeret], Is.EqualTo((double[])[perimeter, length]).Within(1e-6));
        AssertComponents(mask, new Point(5, 9));
    }

    [Test]
    public void RatiosOfKnownShapes()
    {
        using Mat square = Oracle.Parse("111/101/111"), notched = Oracle.Parse("101/111/111");
        ComponentOutline ring = Measure(RegionOracle.Runs(square, default));
        Assert.That((ring.Circularity, ring.Solidity, ring.HoleCount), Is.EqualTo((Math.PI / 4, 1.0, 1)));
        Assert.That(Measure(RegionOracle.Runs(notched, default)).Solidity, Is.EqualTo(0.75));
    }

    [Test]
    public void AllThePiecesOfAMaskAsOneComponent() => MaskRecipe.Any.Seeded(300, recipe =>
    {
        using Mat mask = (recipe with { Density = recipe.Density * recipe.Density }).Make();
        mask.Set(recipe.Seed % mask.Rows, recipe.Seed % mask.Cols, (byte)255);
        AssertAsOne(mask, new Point(3, 7), mayHavePieces: true);
    });

    [TestCase("101", 0, 0, 2)]
    [TestCase("1/0/1", 0, 0, 2)]
    [TestCase("1100/0001", 2, 0, 3.162278, Description = "One run in each row, as in a stack")]
    [TestCase("1110111/1010101/1110111", 16, 2, 6.324555)]
    [TestCase("11111/10001/10101/10001/11111", 16, 1, 5.656854, Description = "A piece in the hole of another")]
    public void PiecesAddUpAndShareAHull(string picture, double perimeter, int holes, double maxFeret)
    {
        using Mat mask = Oracle.Parse(picture);
        ComponentOutline outline = Measure(RegionOracle.Runs(mask, default), mayHavePieces: true);
        Assert.That((outline.Perimeter, outline.HoleCount), Is.EqualTo((perimeter, holes)));
        Assert.That(outline.MaxFeret, Is.EqualTo(maxFeret).Within(1e-6));
        AssertAsOne(mask, default, mayHavePieces: true);
    }

    /// <summary>
    /// Near the threshold of percolation the outer contour winds through it all, and the search gives up.
    /// </summary>
    [Test]
    public void AComponentFullOfHoles([Values(0.42, 0.5, 0.7, 0.9)] double density, [Values(255, 256, 300)] int width)
    {
        using Mat noise = Patterns.Noise(width, 240, density);
        using LabelResult largest =
            noise.GpuConnectedComponents(new LabelOptions { KeepLargest = 1, Outputs = LabelOutputs.Mask });
        Assert.That(PorousTracer.Suits(AsEngines(RegionOracle.Runs(largest.Mask, default)), width));
        AssertAsOne(largest.Mask, default, mayHavePieces: false);
    }

    private static ReadOnlySpan<Core.Contract.PixelRun> AsEngines(PixelRun[] runs) =>
        MemoryMarshal.Cast<PixelRun, Core.Contract.PixelRun>(runs);

    private void AssertAsOne(Mat alone, Point origin, bool mayHavePieces)
    {
        PixelRun[] runs = RegionOracle.Runs(alone, origin);
        Assert.That(RegionViews.Contour(runs).SequenceEqual(RegionOracle.Contour(alone, origin)));
        Assert.That(
            RegionOracle.Difference(RegionOracle.Outline(alone, origin), Measure(runs, mayHavePieces)), Is.Null);
    }

    private int AssertComponents(Mat mask, Point origin)
    {
        using Mat labels = new(), alone = new();
        int count = Cv2.ConnectedComponents(mask, labels) - 1;
        for (int label = 1; label <= count; label++)
        {
            Cv2.InRange(labels, new Scalar(label), new Scalar(label), alone);
            AssertAsOne(alone, origin, mayHavePieces: false);
        }

        return count;
    }

    private ComponentOutline Measure(PixelRun[] runs, bool mayHavePieces = false) =>
        new(measurer.Measure(AsEngines(runs), imageWidth: runs.Max(run => run.X + run.Length), mayHavePieces));
}

using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>Each C# block of the manual about contours and regions, word for word, run on a small picture.</summary>
public sealed class RegionSamples
{
    private static readonly Rect Ring = new(5, 8, 20, 20), Island = new(13, 16, 3, 3);
    private static readonly Rect Bar = new(40, 4, 5, 30), Disc = new(10, 45, 25, 25);

    private Mat mask;

    /// <summary>A square ring with an island in its hole and a bar, on one line, and below them a disc.</summary>
    [SetUp]
    public void Draw()
    {
        mask = new Mat(80, 60, MatType.CV_8UC1, Scalar.All(0));
        Cv2.Rectangle(mask, Ring, Scalar.All(255), -1);
        Cv2.Rectangle(mask, new Rect(10, 13, 10, 10), Scalar.All(0), -1);
        Cv2.Rectangle(mask, Island, Scalar.All(255), -1);
        Cv2.Rectangle(mask, Bar, Scalar.All(255), -1);
        Cv2.Circle(mask, new Point(22, 57), 12, Scalar.All(255), -1);
    }

    [TearDown]
    public void DisposeMask() => mask.Dispose();

    [Test]
    public void FindContours()
    {
        GpuCv2.FindContours(mask, out Point[][] contours, out HierarchyIndex[] hierarchy,
            RetrievalModes.Tree, ContourApproximationModes.ApproxSimple); // was Cv2.

        Assert.That(hierarchy.Select(row => row.Parent), Is.EqualTo((int[])[-1, -1, 1, 2, -1]));
        Assert.That(Cv2.BoundingRect(contours[0]), Is.EqualTo(Disc));
    }

    [Test]
    public void OneComponent()
    {
        using var result =
            mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Stats | LabelOutputs.Regions });
        Component part = result.Components[0];
        Point[] contour = result.ContourOf(part.Label);
        IReadOnlyList<ComponentPolygon> polygons = result.PolygonsOf(part.Label);
        using Mat alone = result.MaskOf(part.Label);
        ReadOnlySpan<PixelRun> runs = result.RunsOf(part.Label);

        Assert.That(contour, Is.EqualTo((Point[])[new(40, 4), new(40, 33), new(44, 33), new(44, 4)]));
        Assert.That(polygons.Single().Shell, Is.EqualTo((Point[])[new(40, 4), new(45, 4), new(45, 34), new(40, 34)]));
        Assert.That(
            (alone.Size(), alone.CountNonZero(), runs.Length, runs[0]),
            Is.EqualTo((Bar.Size, 150, 30, new PixelRun(4, 40, 5))));
    }

    [TestCase(1, 1, new double[] { 0, 0, 0, 0, 0, 0, 0, 0, 0 })]
    [TestCase(5, 1, new double[] { 8, 0, 0, 0, 0, 0, 4, 4, 0 })]
    [TestCase(5, 5, new double[] { 16, 16, 16, Math.PI / 4, 1, 4, 4, 5.66, 4 })]
    public void TheTableOfOutlines(int width, int height, double[] column)
    {
        using var shape = new Mat(height, width, MatType.CV_8UC1, Scalar.All(255));
        using var result = shape.GpuConnectedComponents(new LabelOptions { MeasureOutline = true });
        ComponentOutline it = result.Components[0].Outline;
        Size2f box = it.MinAreaRect.Size;
        double[] measures =
            [
                it.Perimeter, it.Area, it.ConvexArea, it.Circularity, it.Solidity, box.Width, box.Height, it.MaxFeret,
                it.MinFeret,
            ];
        Assert.That(measures, Is.EqualTo(column).Within(0.005));
    }

    [TestCase(3, 29, 20, 0.67, 0.98)]
    [TestCase(5, 81, 66, 0.76, 0.94)]
    [TestCase(10, 317, 288, 0.83, 0.92)]
    [TestCase(100, 31_417, 31_134, 0.89, 0.90)]
    public void TheTableOfDiscs(int radius, int pixels, double area, double circularity, double byPixels)
    {
        using Mat disc = Patterns.Where(
            201, 201, (x, y) => ((x - 100) * (x - 100)) + ((y - 100) * (y - 100)) <= radius * radius);
        using var result = disc.GpuConnectedComponents(new LabelOptions { MeasureOutline = true });
        (int count, ComponentOutline it) = (result.Components[0].Area, result.Components[0].Outline);
        double[] row = [count, it.Area, it.Circularity, 4 * Math.PI * count / (it.Perimeter * it.Perimeter)];
        Assert.That(row, Is.EqualTo([pixels, area, circularity, byPixels]).Within(0.005));
    }

    [Test]
    public void SelectByAPredicate()
    {
        using var result = mask.GpuConnectedComponents(new LabelOptions
        {
            MeasureOutline = true,
            Where = part => part.Outline.HoleCount == 0 && part.Outline.MaxFeret > 20,
        });

        Assert.That(result.Components.Select(part => part.Box), Is.EqualTo((Rect[])[Bar, Disc]));
    }

    [Test]
    public void PixelStatistics()
    {
        using var depthMap = new Mat(mask.Size(), MatType.CV_32FC1, Scalar.All(9));
        depthMap.Set(20, 42, 1.5f);

        using var result = mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Regions });
        IReadOnlyList<PixelStatistics> depths = result.MeasurePixels(depthMap);
        double nearest = depths[0].Min[0]; // label 1, channel 0

        Assert.That(nearest, Is.EqualTo(1.5));
    }
}

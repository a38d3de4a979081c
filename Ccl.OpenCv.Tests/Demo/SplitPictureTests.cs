using Ccl.OpenCv.Demo.Drawing;
using Ccl.OpenCv.Tests.Demo.Support;
using Ccl.OpenCv.Tests.Docs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>docs/images/split.png, from the tool's own output. <c>CCL_WRITE_PICTURES=1</c> redraws it.</summary>
internal sealed class SplitPictureTests : CliTest
{
    private const string Options = "--split --measure physical --pixel-size 0.25um";

    [Test]
    public void EveryTouchingCellIsFoundAndMeasured()
    {
        using Mat cells = TouchingCells.Draw();
        CliRun whole = Tabulate(Save("cells.png", cells), "--labels whole.png");
        CliRun split = Tabulate("cells.png", $"{Options} --labels split.png");

        double[][] found = [.. split.Numbers("centroid_x centroid_y physical_diameter").Chunk(3)];
        double DiameterAt(Point2d centre) => found.Single(row => centre.DistanceTo(new(row[0], row[1])) < 5)[2];
        Assert.That(whole.Rows, Has.Count.EqualTo(TouchingCells.Cells.DistinctBy(cell => cell.Clump).Count()));
        Assert.That(found, Has.Length.EqualTo(TouchingCells.Cells.Count));
        Assert.That(
            TouchingCells.Cells.Select(cell => DiameterAt(cell.Centre)),
            Is.EqualTo(TouchingCells.Cells.Select(cell => 2 * cell.Radius * 0.25)).Within(10).Percent);

        using Mat left = Panel(cells, "whole.png", [], "ccl label cells.png", $"{whole.Rows.Count} clumps");
        using Mat right = Panel(
            cells, "split.png", found, $"ccl label cells.png {Options} --csv -",
            $"{found.Length} cells, with diameters in microns");
        using Mat gap = new(left.Rows, 8, MatType.CV_8UC3, Scalar.White), drawn = new();
        Cv2.HConcat([left, gap, right], drawn);
        CheckIsCurrent(drawn);
    }

    private static void CheckIsCurrent(Mat drawn)
    {
        string path = Path.Combine(Repository.Root, "docs", "images", "split.png");
        if (Environment.GetEnvironmentVariable("CCL_WRITE_PICTURES") == "1")
        {
            File.WriteAllBytes(path, drawn.ImEncode(".png", new ImageEncodingParam(ImwriteFlags.PngCompression, 9)));
        }

        using Mat committed = Cv2.ImDecode(File.ReadAllBytes(path), ImreadModes.Color);
        Assert.That(RecipePicture.Difference(committed, drawn, zoom: 1), Is.Null, "Redraw it, and look at it.");
    }

    private Mat Panel(Mat cells, string labelFile, double[][] rows, params string[] caption)
    {
        using Mat labels = Load(labelFile, ImreadModes.Unchanged), canvas = cells.Clone(), tint = cells.Clone();
        using LabelResult parts = labels.GpuConnectedComponents(
            new LabelOptions { MultiValued = true, Outputs = LabelOutputs.Stats | LabelOutputs.Regions });
        foreach (Component part in parts.Components)
        {
            using Mat inside = labels.InRange(Scalar.All(part.Value), Scalar.All(part.Value));
            tint.SetTo(Pen.ColourOf(part.Label), inside);
        }

        Cv2.AddWeighted(cells, 0.6, tint, 0.4, 0, canvas);
        var pen = new Pen(canvas);
        foreach (Component part in parts.Components)
        {
            pen.Outline(parts.ContourOf(part.Label), Pen.ColourOf(part.Label));
        }

        Array.ForEach(rows, row => pen.Caption(new Point2d(row[0], row[1]), $"{row[2]:F1}"));
        var panel = new Mat();
        pen.CopyWithPanel(panel, caption);
        return panel;
    }
}

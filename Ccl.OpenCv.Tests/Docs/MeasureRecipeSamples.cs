using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The recipes that measure, and the one for video, word for word, each with its picture.</summary>
public sealed class MeasureRecipeSamples
{
    [Test]
    public void MeasureWithoutALabelImage()
    {
        using Mat mask = Scenes.Parts();

        using var result = mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Stats });
        int covered = result.Components.Sum(part => part.Area);

        Assert.That(covered, Is.EqualTo(mask.CountNonZero()));
        new RecipePicture("stats-only").Add("mask", mask).Add($"Boxes and areas: {covered} covered", mask, pen =>
        {
            foreach (Component part in result.Components)
            {
                pen.Box(part.Box);
                pen.Text($"{part.Area}", new Point2d(part.Centroid.X, part.Box.Bottom + 4));
            }
        }).Check();
    }

    [Test]
    public void ReadAPartsAngle()
    {
        using Mat mask = Scenes.Parts();

        using var result = mask.GpuConnectedComponents(new LabelOptions { MeasureShape = true });
        ComponentShape longest = result.Components.MaxBy(part => part.Shape.MajorAxisLength).Shape;
        double degrees = double.RadiansToDegrees(longest.Orientation);

        Assert.That(degrees, Is.EqualTo(-30).Within(0.5));
        Point2d centre = result.Components.MaxBy(part => part.Shape.MajorAxisLength).Centroid;
        Point2d half = new Point2d(Math.Cos(longest.Orientation), Math.Sin(longest.Orientation))
            * (longest.MajorAxisLength / 2);
        new RecipePicture("angle").Add("mask", mask).Add("The longest part's major axis", mask, pen =>
        {
            pen.Colour = Scalar.Red;
            pen.Line(centre - half, centre + half);
            pen.Text($"{degrees:F0} degrees", centre + new Point2d(4, 22));
        }).Check();
    }

    [Test]
    public void LocateDotsToAFractionOfAPixel()
    {
        using Mat frame = Scenes.Spots(MatType.CV_8UC1, 0, (9.3, 8.6, 1.5, 250), (28.8, 17.2, 1.8, 200));
        using Mat grey = frame[new Rect(0, 0, 40, 30)], dots = grey.Threshold(4, 255, ThresholdTypes.Binary);

        using var result = dots.GpuConnectedComponents(new LabelOptions { IntensityImage = grey });
        Point2d[] centres = [.. result.Components.Select(dot => dot.Intensity.WeightedCentroid)];

        Assert.That(centres.SelectMany(at => new[] { at.X, at.Y }), Is.EqualTo([9.3, 8.6, 28.8, 17.2]).Within(0.03));
        new RecipePicture("dots").Add("grey, enlarged 8 times", grey).Add("centres", grey, pen =>
        {
            pen.Colour = Scalar.Red;
            foreach (Point2d centre in centres)
            {
                pen.Cross(centre);
                pen.Text($"{centre.X:F1}, {centre.Y:F1}", centre + new Point2d(0, 6));
            }
        }).Check();
    }

    [Test]
    public void FindEachBlobsMeanColour()
    {
        using Mat photo = Scenes.Sweets(), ground = photo.InRange(Scalar.All(200), Scalar.All(200)), mask = ~ground;

        using var result = mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Regions });
        Scalar[] colours = [.. result.MeasurePixels(photo).Select(pixels => pixels.Mean)]; // item i has label i + 1

        Assert.That(colours, Has.Length.EqualTo(7).And.Contains(Scalar.Crimson).And.Contains(Scalar.Gold));
        using Mat swatches = Scenes.Blank(MatType.CV_8UC3, Scalar.Black);
        for (int i = 0; i < colours.Length; i++)
        {
            swatches.Rectangle(new Rect(6, 4 + (16 * i), 40, 14), colours[i], thickness: -1);
        }

        new RecipePicture("mean-colour").Add("photo", photo).Add("colours: blue, green, red", swatches, pen =>
        {
            foreach ((int i, Scalar mean) in colours.Index())
            {
                pen.Text($"{i + 1}:  {mean.Val0:F0}, {mean.Val1:F0}, {mean.Val2:F0}", new Point2d(90, 10 + (16 * i)));
            }
        }).Check();
    }

    [Test]
    public void CropEachBlob()
    {
        using Mat photo = Scenes.Blank(MatType.CV_8UC3, Scalar.All(200));
        photo.Circle(46, 52, 30, Scalar.RoyalBlue, thickness: 9);
        photo.Circle(46, 52, 11, Scalar.Gold, thickness: -1);
        photo.Line(96, 100, 146, 44, Scalar.Crimson, thickness: 8);
        photo.Circle(138, 92, 9, Scalar.ForestGreen, thickness: -1);
        using Mat ground = photo.InRange(Scalar.All(200), Scalar.All(200)), mask = ~ground;
        var crops = new List<Mat>();

        var options = new LabelOptions { Outputs = LabelOutputs.Stats | LabelOutputs.Regions };
        using var result = mask.GpuConnectedComponents(options);
        foreach (Component part in result.Components)
        {
            using Mat box = photo[part.Box], alone = result.MaskOf(part.Label);
            var crop = new Mat(box.Size(), box.Type(), Scalar.All(0));
            box.CopyTo(crop, alone);
            crops.Add(crop);
        }

        Assert.That(crops, Has.Count.EqualTo(4));
        Assert.That(crops[0].At<Vec3b>(35, 35), Is.Default, "The ring's crop does not hold the island.");
        using Mat sheet = Scenes.Blank(MatType.CV_8UC3, Scalar.White);
        foreach ((Mat crop, Point at) in crops.Zip([new Point(0, 0), new(0, 82), new(82, 0), new(82, 82)]))
        {
            using Mat place = sheet[new Rect(at, crop.Size())], owned = crop;
            crop.CopyTo(place);
        }

        new RecipePicture("crops").Add("photo", photo).Add("crops", sheet).Check();
    }

    [Test]
    public void ExportExactPolygons()
    {
        using var mask = new Mat(15, 20, MatType.CV_8UC1, Scalar.Black);
        mask.Circle(5, 5, 4, Scalar.White, thickness: -1);
        mask.Rectangle(new Rect(4, 4, 3, 2), Scalar.Black, thickness: -1);
        Rect[] blocks = [new(12, 2, 3, 3), new(15, 5, 3, 3), new(13, 10, 4, 3), new(5, 12, 8, 1)];
        Array.ForEach(blocks, block => mask.Rectangle(block, Scalar.White, thickness: -1));

        var options = new LabelOptions { Outputs = LabelOutputs.Stats | LabelOutputs.Regions };
        using var result = mask.GpuConnectedComponents(options);
        var features = result.Components.Select(part => new
        {
            type = "Feature",
            properties = new { label = part.Label, area = part.Area },
            geometry = new
            {
                type = "MultiPolygon",
                coordinates = result.PolygonsOf(part.Label).Select(piece => piece.Holes.Prepend(piece.Shell)
                    .Select(ring => ring.Append(ring[0]).Select(corner => new[] { corner.X, corner.Y }))),
            },
        });
        string geoJson = JsonSerializer.Serialize(new { type = "FeatureCollection", features });

        JsonArray read = JsonNode.Parse(geoJson)["features"].AsArray();
        Point[][][][] shapes = [.. read.Select(feature => feature["geometry"]["coordinates"].Deserialize<int[][][][]>()
            .Select(piece => piece.Select(ring => ring.Select(at => new Point(at[0], at[1])).ToArray()).ToArray())
            .ToArray())];
        Point[][] rings = [.. shapes.SelectMany(shape => shape.SelectMany(piece => piece))];
        Assert.That(
            shapes.Select(shape => string.Join(' ', shape.Select(piece => piece.Length))),
            Is.EqualTo(["2", "1 1", "1"]));
        Assert.That(rings.Select(ring => ring[^1]), Is.EqualTo(rings.Select(ring => ring[0])));
        Assert.That(rings.Sum(ring => Cv2.ContourArea(ring, oriented: true)), Is.EqualTo(mask.CountNonZero()));
        using Mat grey = mask * 0.4;
        new RecipePicture("polygons")
            .Add("mask, with each ContourOf", grey, pen =>
                result.Components.ToList().ForEach(part => pen.Contour(result.ContourOf(part.Label))))
            .Add("The rings in geoJson", grey, pen => Array.ForEach(rings, pen.Ring))
            .Check();
    }

    [Test]
    public void SortBlobsInReadingOrder()
    {
        using Mat mask = Scenes.Blank(MatType.CV_8UC1, Scalar.Black);
        mask.PutText("s o r t", new Point(14, 40), HersheyFonts.HersheySimplex, 1.1, Scalar.White, thickness: 2);
        mask.PutText("e a c h", new Point(10, 96), HersheyFonts.HersheySimplex, 1.1, Scalar.White, thickness: 2);

        using var result = mask.GpuConnectedComponents(new LabelOptions { Outputs = LabelOutputs.Stats });
        var lines = new List<List<Component>>();
        int lineBottom = 0;
        foreach (Component part in result.Components.OrderBy(part => part.Box.Top))
        {
            if (part.Centroid.Y >= lineBottom)
            {
                lines.Add([]);
            }

            lines[^1].Add(part);
            lineBottom = Math.Max(lineBottom, part.Box.Bottom);
        }

        Component[] inOrder = [.. lines.SelectMany(line => line.OrderBy(part => part.Box.Left))];

        Assert.That(inOrder.Select(part => part.Label), Is.EqualTo([2, 3, 4, 1, 6, 7, 8, 5]));
        new RecipePicture("reading-order").Add("mask, with each label", mask, pen => Number(pen, result.Components))
            .Add("inOrder", mask, pen => Number(pen, inOrder)).Check();

        static void Number(RecipePen pen, IEnumerable<Component> parts)
        {
            foreach ((int i, Component part) in parts.Index())
            {
                pen.Text($"{i + 1}", new Point2d(part.Centroid.X, part.Box.Bottom + 7));
            }
        }
    }

    [Test]
    public void LabelVideoWithNoAllocationOfImages()
    {
        using Mat first = Scenes.Parts(), specks = Scenes.Specks(first), last = first | specks;
        Cv2.Flip(last, last, FlipMode.Y);
        Mat[] frames = [first, last];

        var options = new LabelOptions { MinArea = 50 };
        using var result = new LabelResult();
        using var picture = new Mat();
        foreach (Mat frame in frames)
        {
            frame.GpuConnectedComponents(options, reuse: result);
            result.Draw(picture);
        }

        Assert.That(result.Components, Has.Count.EqualTo(8).And.Some.Matches<Component>(part => part.Box.X == 0));
        new RecipePicture("video").Add("The last frame", last).Add("picture", picture).Check();
    }
}

using System.Text.Json.Nodes;
using Ccl.Files.Places;
using Ccl.Files.Writing;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Each map holds a box of 6x3 pixels at (1, 2), with a hole of one pixel.</summary>
internal sealed class GeoJsonTests : CliTest
{
    [SetUp]
    public void SaveShapes()
    {
        using Mat shapes = Samples.Shapes();
        Save("shapes.png", shapes);
    }

    [Test]
    public void APictureGivesQuPathsDetectionsInPixels()
    {
        JsonNode collection = Export("shapes.png"), bar = collection["features"][0];

        Assert.That(collection.AsObject().Select(member => member.Key), Is.EqualTo(["type", "features"]));
        Assert.That($"{collection["type"]} {bar["type"]}", Is.EqualTo("FeatureCollection Feature"));
        Assert.That(
            bar["geometry"].ToJsonString(),
            Is.EqualTo("""{"type":"MultiPolygon","coordinates":[[[[2,2],[12,2],[12,8],[2,8],[2,2]]]]}"""));
        Assert.That((string)bar["properties"]["objectType"], Is.EqualTo("detection"));
        Assert.That((double)bar["properties"]["measurements"]["centroid_x"], Is.EqualTo(6.5));
        Assert.That(collection["features"].AsArray().Select(feature => Polygons(feature).Count), Is.EqualTo([1, 2, 1]));
    }

    [TestCase("utm.tif", "EPSG::32633", 500_002, 4_000_018, 2, 3)]
    [TestCase("utm-points.tif", "EPSG::32633", 500_002, 4_000_018, 2, 3)]
    [TestCase("feet.tif", "EPSG::2263", 1, 6, 1, 1)]
    [TestCase("degrees.tif", null, 10.25, 51.5, 0.25, 0.25)]
    public void AMapKeepsItsPlace(string file, string? system, double west, double north, double across, double down)
    {
        JsonNode collection = Export(Sample($"Calibrated/{file}"));

        Point2d[][] rings = Polygons(collection["features"].AsArray().Single()).Single();
        (double east, double south) = (west + (6 * across), north - (3 * down));
        Assert.That(
            (string)collection["crs"]?["properties"]["name"],
            Is.EqualTo(system is null ? null : $"urn:ogc:def:crs:{system}"));
        Point2d[] shell = [new(west, north), new(west, south), new(east, south), new(east, north), new(west, north)];
        Assert.That(rings[0], Is.EqualTo(shell));
        Assert.That(rings.Select(SignedArea), Is.EqualTo([18 * across * down, -across * down]));
    }

    [TestCase("")]
    [TestCase("--split --min-area 3")]
    [TestCase("--join 1x0 --measure shape,outline,intensity,physical --pixel-size 2x3um")]
    public void EachFeatureHasItsRowsCellsAndArea(string options)
    {
        using Mat noise = new(150, 200, MatType.CV_8UC1);
        new RNG(6).Fill(noise, DistributionType.Uniform, 0, 256);

        CliRun run = Tabulate(Save("noise.png", noise), $"--threshold 165 --geojson out.json {options}");

        JsonArray features = JsonNode.Parse(File.ReadAllText(At("out.json")))["features"].AsArray();
        string[] names = [.. run.Rows[0].Keys.Except(["unit"])];
        Assert.That(
            features.SelectMany(feature => names.Select(name => (double)feature["properties"][name])),
            Is.EqualTo(run.Numbers(string.Join(' ', names))));
        Assert.That(
            features.Select(feature => Polygons(feature).SelectMany(rings => rings).Sum(SignedArea)),
            Is.EqualTo(run.Numbers("area")));
    }

    [Test]
    public void WhatIsNoNumberStaysOutOfTheMeasurements()
    {
        using Mat colours = Samples.Shapes(MatType.CV_8UC3, Scalar.Red);
        using Mat endless = Samples.Shapes(MatType.CV_32FC1, Scalar.All(double.PositiveInfinity));

        JsonNode red = Export(Save("red.png", colours), "--values")["features"][0]["properties"];
        JsonNode infinite =
            Export(Save("inf.tif", endless), "--level", "0", "--measure", "intensity")["features"][0]["properties"];

        Assert.That((string)red["value"], Is.EqualTo("#FF0000"));
        Assert.That(infinite.AsObject()["intensity_max"], Is.Null);
        Assert.That(red["measurements"].AsObject().ContainsKey("value"), Is.False);
        Assert.That(infinite["measurements"].AsObject().ContainsKey("intensity_max"), Is.False);
    }

    [Test]
    public void EachInputGetsAFileEvenWithNothingInIt()
    {
        using Mat blank = new(4, 4, MatType.CV_8UC1, Scalar.Black);

        Run("label", "shapes.png", Save("blank.png", blank), "--geojson", "out.json").ShouldSucceed();

        int Count(string name) => JsonNode.Parse(File.ReadAllText(At(name)))["features"].AsArray().Count;
        Assert.That((Count("out-shapes.json"), Count("out-blank.json")), Is.EqualTo((3, 0)));
    }

    [TestCase(true, "no EPSG number", 104)]
    [TestCase(false, "GeoJSON is in pixels", 2)]
    public void AMapThatCannotBeNamedOrFollowedGetsAWarning(bool hasGrid, string warning, double west)
    {
        const int TiePoints = 33922, PixelScale = 33550;
        Dictionary<int, double[]> tags = new() { [TiePoints] = [0, 0, 0, 100, 200, 0] };
        if (hasGrid)
        {
            tags[PixelScale] = [2, 2, 0];
        }

        using (Mat shapes = Samples.Shapes())
        using (FileStream file = File.Create(At("map.tif")))
        {
            TiffWriter.Write(file, shapes, 1, new Placement(Map: new GeoTags(tags, null)));
        }

        Assert.That(Tabulate("map.tif", "--geojson out.json").Warnings, Has.One.Contains(warning));
        Assert.That(Polygons(Export("map.tif")["features"][0])[0][0][0].X, Is.EqualTo(west));
    }

    private static List<Point2d[][]> Polygons(JsonNode feature) =>
    [
        .. feature["geometry"]["coordinates"].AsArray().Select(polygon => polygon.AsArray()
            .Select(ring => ring.AsArray().Select(at => new Point2d((double)at[0], (double)at[1])).ToArray())
            .ToArray()),
    ];

    /// <summary>Positive for a ring that runs anticlockwise when y points up.</summary>
    private static double SignedArea(Point2d[] ring) =>
        ring.Zip(ring[1..], (from, to) => (from - ring[0]).CrossProduct(to - ring[0])).Sum() / 2;

    private JsonNode Export(string input, params string[] options)
    {
        CliRun run = Run(["label", input, "--geojson", "out.geojson", .. options]);
        Assert.That(run.ExitCode, Is.Zero, run.Error);
        return JsonNode.Parse(File.ReadAllText(At("out.geojson")));
    }
}

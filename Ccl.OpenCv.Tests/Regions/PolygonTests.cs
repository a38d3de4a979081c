using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Regions;

public sealed class PolygonTests(Target target) : TargetFixture(target)
{
    private static readonly LabelOptions Everything =
        new() { Outputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Regions };

    [TestCase("1", "0,0 1,0 1,1 0,1")]
    [TestCase("10/01", "0,0 1,0 1,1 0,1; 1,1 2,1 2,2 1,2")]
    [TestCase("01/10", "1,0 2,0 2,1 1,1; 0,1 1,1 1,2 0,2")]
    [TestCase("1111/1011/1101/1111", "0,0 4,0 4,4 0,4 - 1,1 1,2 2,2 2,1 - 2,2 2,3 3,3 3,2")]
    [TestCase(
        "011/101/111", "1,0 3,0 3,3 0,3 0,1 1,1 - 1,1 1,2 2,2 2,1", Description = "A hole that touches the shell")]
    [TestCase("010/101/010", "1,0 2,0 2,1 1,1; 0,1 1,1 1,2 0,2; 2,1 3,1 3,2 2,2; 1,2 2,2 2,3 1,3")]
    [TestCase(
        "11111/11001/10101/10001/11111", "0,0 5,0 5,5 0,5 - 2,1 2,2 1,2 1,4 4,4 4,1; 2,2 3,2 3,3 2,3",
        Description = "A piece in a hole of another")]
    public void APictureHasThesePolygons(string picture, string expected)
    {
        using Mat mask = Oracle.Parse(picture);
        using LabelResult result = Label(mask, Everything);
        Assert.That(string.Join("; ", result.PolygonsOf(1).Select(Describe)), Is.EqualTo(expected));
        PolygonOracle.AssertPolygons(result);

        static string Describe(ComponentPolygon polygon) => string.Join(" - ", polygon.Holes.Prepend(polygon.Shell)
            .Select(ring => string.Join(' ', ring.Select(corner => $"{corner.X},{corner.Y}"))));
    }

    [Test]
    public void NoiseGivesValidPolygons(
        [Values(Four, Eight)] PixelConnectivity connectivity, [Values] bool hasClasses) =>
        MaskRecipe.Any.Seeded(Target.Device.Backend == CclBackend.Cpu ? 15 : 3, recipe =>
        {
            using Mat image = hasClasses ? recipe.MakeClasses() : recipe.Make();
            using LabelResult result =
                Label(image, Everything with { Connectivity = connectivity, MultiValued = hasClasses });
            PolygonOracle.AssertPolygons(result);
        });

    [Test]
    public void SplitComponentsHavePolygonsAndOutlines([Values(Four, Eight)] PixelConnectivity connectivity) =>
        AssertObjects(Everything with { Connectivity = connectivity, SplitTouching = 0.3 });

    [TestCase(2, 0)]
    [TestCase(1, 3)]
    public void JoinedComponentsHavePolygonsAndOutlines(int columns, int rows) =>
        AssertObjects(Everything with { JoinWithin = new Size(columns, rows) });

    [Test]
    public void AJoinedComponentHasAPolygonForEachPieceAndTheContourOfTheFirst()
    {
        using Mat mask = Oracle.Parse("110011000011");
        using LabelResult result = Label(mask, Everything with { JoinWithin = new Size(2, 0), MeasureOutline = true });
        ComponentOutline outline = result.Components[0].Outline;
        Assert.That(result.PolygonsOf(1).Select(polygon => polygon.Shell[0].X), Is.EqualTo([0, 4]));
        Assert.That(result.ContourOf(1), Is.EqualTo((Point[])[new(0, 0), new(1, 0)]));
        Assert.That((outline.Perimeter, outline.MaxFeret), Is.EqualTo((4.0, 5.0)));
    }

    [Test]
    public void PolygonsFollowSelectionAndFilling()
    {
        using Mat mask = Patterns.Noise(70, 40, 0.45);
        using LabelResult result = Label(mask, Everything with { MinArea = 3, FillHoles = true, MaxHoleArea = 2 });
        Assert.That(result.Components, Has.Count.GreaterThan(3));
        PolygonOracle.AssertPolygons(result);
    }

    [Test]
    public void PolygonsNeedRegionsAndALabel()
    {
        using Mat mask = Oracle.Parse("101");
        using LabelResult plain = Label(mask, new LabelOptions()), result = Label(mask, Everything);
        Assert.That(() => plain.PolygonsOf(1), Throws.InvalidOperationException.With.Message.Contains("Regions"));
        Assert.Throws<ArgumentOutOfRangeException>(() => result.PolygonsOf(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => result.PolygonsOf(3));
    }

    /// <summary>Holds all that is made from each component's runs to the call's own label image.</summary>
    private void AssertObjects(LabelOptions options) =>
        MaskRecipe.Any.Seeded(Target.Device.Backend == CclBackend.Cpu ? 8 : 2, recipe =>
        {
            bool hasClasses = recipe.Seed % 3 == 0;
            recipe = options.JoinWithin is null ? recipe : recipe with { Density = recipe.Density / 3 };
            using Mat image = hasClasses ? recipe.MakeClasses() : recipe.Make();
            LabelOptions measured = options with { MultiValued = hasClasses, MeasureOutline = true };
            using LabelResult result = Label(image, measured);
            using var labeled = new Answer { Count = result.Count };
            result.Labels.CopyTo(labeled.Labels);
            result.Stats.CopyTo(labeled.Stats);
            PolygonOracle.AssertPolygons(result);
            RegionOracle.AssertRegions(result, labeled, measured);
        });
}

using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ccl.OpenCv.Tests.Api;

public sealed class JsonTests
{
    private static readonly byte[] Pixels = [0, 7, 7, 0, 0, 0];

    private ComponentLabeler labeler;

    [OneTimeSetUp]
    public void Open() => labeler = new ComponentLabeler(CclBackend.Cpu);

    [OneTimeTearDown]
    public void Close() => labeler.Dispose();

    [Test]
    public void APlainComponentHasItsBoxAreaAndCentroid()
    {
        using LabelResult result = labeler.Label(Pixels, 3, 2, 3, new int[6]);
        Assert.That(
            JsonSerializer.Serialize(result.Components),
            Is.EqualTo(
                """[{"Label":1,"Box":{"X":1,"Y":0,"Width":2,"Height":1},"Area":2,"Centroid":{"X":1.5,"Y":0}}]"""));
        Assert.That(
            JsonSerializer.Serialize(result.Components[0], JsonSerializerOptions.Web),
            Does.StartWith("""{"label":1,"box":{"x":1,"""));
    }

    [Test]
    public void EveryPropertyOfEveryMeasureIsWritten()
    {
        using var black = new Mat(2, 3, MatType.CV_8UC1, Scalar.All(0));
        var options = new LabelOptions
        {
            MultiValued = true,
            MeasureShape = true,
            MeasureOutline = true,
            IntensityImage = black,
            Outputs = LabelOutputs.Regions,
        };
        using LabelResult result = labeler.Label(Pixels, 3, 2, 3, [], options);
        JsonNode json = JsonSerializer.SerializeToNode(result.Components)[0];
        AssertHasAll<Component>(json);
        AssertHasAll<ComponentShape>(json["Shape"]);
        AssertHasAll<ComponentIntensity>(json["Intensity"]);
        AssertHasAll<ComponentOutline>(json["Outline"]);
        AssertHasAll<PixelStatistics>(JsonSerializer.SerializeToNode(result.MeasurePixels(black))[0]);
        Assert.That(
            ((int)json["Value"], (int)json["Shape"]["M20"], (double)json["Outline"]["MinAreaRect"]["Center"]["X"]),
            Is.EqualTo((7, 5, 1.5)));
        Assert.That(json["Intensity"]["WeightedCentroid"].ToJsonString(), Is.EqualTo("""{"X":null,"Y":null}"""));
    }

    [Test]
    public void VolumesAndStripsAreWrittenToo()
    {
        using VolumeResult volume = labeler.Label3D(Pixels, 3, 1, 2, new int[6]);
        Assert.That(
            JsonSerializer.Serialize(volume.Components[0]),
            Is.EqualTo("""{"Label":1,"Box":{"X":1,"Y":0,"Z":0,"Width":2,"Height":1,"Depth":1},"Volume":2,"""
                + "\"Centroid\":" + """{"X":1.5,"Y":0,"Z":0}}"""));
        labeler.Label3D(Pixels, 3, 1, 2, new int[6], new VolumeOptions { MultiValued = true }, volume);
        AssertHasAll<VolumeComponent>(JsonSerializer.SerializeToNode(volume.Components[0]));
        using var belt = new StripLabeler(3);
        Assert.That(
            JsonSerializer.Serialize(belt.Push(Pixels, 2, 3)),
            Is.EqualTo("""[{"Left":1,"Width":2,"Top":0,"Height":1,"Area":2,"Centroid":{"X":1.5,"Y":0}}]"""));
    }

    private static void AssertHasAll<T>(JsonNode json) => Assert.That(
        json.AsObject().Select(member => member.Key),
        Is.EquivalentTo(typeof(T).GetProperties().Select(property => property.Name)));
}

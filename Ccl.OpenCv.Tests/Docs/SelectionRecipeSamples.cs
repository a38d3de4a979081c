using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The recipes that clean and select, word for word, each with its picture.</summary>
public sealed class SelectionRecipeSamples
{
    [Test]
    public void RemoveSpecks()
    {
        using Mat parts = Scenes.Parts(), specks = Scenes.Specks(parts), mask = parts | specks;

        using var result = mask.GpuConnectedComponents(new LabelOptions { MinArea = 50, Outputs = LabelOutputs.Mask });
        Mat cleaned = result.Mask;

        Assert.That(specks.CountNonZero(), Is.GreaterThan(100));
        Oracle.AssertSame(parts, cleaned);
        new RecipePicture("remove-specks").Add("mask", mask).Add("cleaned", cleaned).Check();
    }

    [Test]
    public void FillHoles()
    {
        using Mat mask = Scenes.Parts(), expected = mask.Clone();
        expected.Rectangle(Scenes.Plate, Scalar.White, thickness: -1);

        var options = new LabelOptions { FillHoles = true, MaxHoleArea = 100, Outputs = LabelOutputs.Mask };
        using var result = mask.GpuConnectedComponents(options);

        Oracle.AssertSame(expected, result.Mask);
        new RecipePicture("fill-holes").Add("mask", mask).Add("The large hole stays", result.Mask).Check();
    }

    [Test]
    public void FindTheLargestPartThatIsWhollyInView()
    {
        using Mat mask = Scenes.Parts();

        var options = new LabelOptions { ExcludeBorder = true, MaxArea = 300, KeepLargest = 1 };
        using var result = mask.GpuConnectedComponents(options);
        Rect? box = result.Components is [var part] ? part.Box : null;

        Assert.That(box, Is.EqualTo(Scenes.Tab));
        new RecipePicture("largest-in-view").Add("mask", mask)
            .Add("The largest of 300 pixels or fewer", result, pen => pen.Box(box.Value)).Check();
    }

    [Test]
    public void KeepRoundBlobs()
    {
        using Mat mask = Scenes.Parts();

        using var result = mask.GpuConnectedComponents(new LabelOptions
        {
            MinArea = 50,
            MeasureOutline = true,
            Where = part => part.Outline.Circularity > 0.8,
            Outputs = LabelOutputs.Mask,
        });
        Mat round = result.Mask;

        Assert.That(result.Components.Select(part => part.Box), Is.EqualTo([Scenes.Washer, Scenes.Coin, Scenes.Bead]));
        using var all = mask.GpuConnectedComponents(new LabelOptions { MeasureOutline = true });
        new RecipePicture("round-blobs").Add("mask, with each circularity", mask, pen =>
        {
            foreach (Component part in all.Components)
            {
                pen.Text($"{part.Outline.Circularity:F2}", new Point2d(part.Centroid.X, part.Box.Bottom + 4));
            }
        }).Add("round", round).Check();
    }

    [Test]
    public void SplitAClassMapIntoInstances()
    {
        using Mat classes = Scenes.Classes(), shades = classes * 85;

        using var result = classes.GpuConnectedComponents(new LabelOptions { MultiValued = true });
        var instancesOfClass = result.Components.ToLookup(part => part.Value);

        Assert.That(Enumerable.Range(1, 3).Select(value => instancesOfClass[value].Count()), Is.EqualTo([2, 2, 3]));
        new RecipePicture("instances").Add("classes, 1 to 3", shades)
            .Add("Instances, each with its class", result, pen => WriteValues(pen, result)).Check();
    }

    [Test]
    public void CleanAClassMap()
    {
        using Mat classes = Scenes.Classes(), shades = classes * 85;

        var options = new LabelOptions
        {
            MultiValued = true,
            FillHoles = true,
            MaxHoleArea = 500,
            KeepLargestPerValue = 1,
        };
        using var result = classes.GpuConnectedComponents(options);
        Dictionary<int, Component> organOfClass = result.Components.ToDictionary(part => part.Value);

        Assert.That(organOfClass.Values.Select(part => part.Area), Has.Exactly(3).Items.And.All.GreaterThan(900));
        Assert.That(result.Labels.At<int>(40, 36), Is.EqualTo(organOfClass[1].Label), "The hole is filled.");
        new RecipePicture("clean-classes").Add("classes, 1 to 3", shades)
            .Add("One whole piece of each class", result, pen => WriteValues(pen, result)).Check();
    }

    private static void WriteValues(RecipePen pen, LabelResult result)
    {
        foreach (Component part in result.Components)
        {
            pen.Text($"{part.Value}", part.Centroid);
        }
    }
}

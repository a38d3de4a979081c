using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The manual's samples of rules and class maps, word for word.</summary>
public sealed class RuleSamples
{
    private static readonly Rect Square = new(5, 5, 20, 20), Bar = new(40, 10, 10, 30);

    private Mat grey;

    /// <summary>A bright square and a bright bar, tied by a thread; a small blob; and a speck.</summary>
    [SetUp]
    public void DrawFrame()
    {
        grey = new Mat(60, 80, MatType.CV_8UC1, Scalar.All(30));
        foreach (Rect shape in (Rect[])[Square, Bar, new(25, 15, 15, 1), new(60, 45, 6, 6), new(70, 5, 1, 1)])
        {
            grey.Rectangle(shape, Scalar.All(200), thickness: -1);
        }
    }

    [TearDown]
    public void DisposeFrame() => grey.Dispose();

    [Test]
    public void FromAGreyFrame()
    {
        using var brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size(5, 5));
        using var result = grey.GpuConnectedComponents(
            new LabelOptions { Foreground = PixelRule.Above(128).Open(brush), MinArea = 50 });
        foreach (Component part in result.Components)
        {
            Console.WriteLine($"{part.Area} pixels around {part.Centroid}");
        }

        Assert.That(result.Components.Select(part => part.Box), Is.EqualTo((Rect[])[Square, Bar]));
    }

    [Test]
    public void WhatARuleReplaces()
    {
        using var brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size(5, 5));
        using var mask = new Mat();

        Cv2.Threshold(grey, mask, 128, 255, ThresholdTypes.Binary);
        Cv2.MorphologyEx(mask, mask, MorphTypes.Open, brush);
        using var inThreeSteps = mask.GpuConnectedComponents();

        using var inOne =
            grey.GpuConnectedComponents(new LabelOptions { Foreground = PixelRule.Above(128).Open(brush) });

        Oracle.AssertSame(inThreeSteps.Labels, inOne.Labels);
        Assert.That(inOne.Components, Has.Count.EqualTo(3));
    }

    [Test]
    public void AChainAndItsMask()
    {
        using var dot = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        using var dash = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(25, 1));
        PixelRule words = PixelRule.Above(128).Open(dot).Close(dash).Dilate(dot, iterations: 2);
        using var result =
            grey.GpuConnectedComponents(new LabelOptions { Foreground = words, Outputs = LabelOutputs.Mask });
        Mat mask = result.Mask;

        Assert.That((result.Count, mask.At<byte>(20, 32), mask.At<byte>(5, 70)), Is.EqualTo((3, 255, 0)));
    }

    [Test]
    public void TheMaskAlone()
    {
        using var mask = new Mat();

        PixelRule.AboveOtsu.FillHoles().Apply(grey, mask);
        Cv2.FindContours(
            mask, out Point[][] contours, out _, RetrievalModes.External, ContourApproximationModes.ApproxSimple);

        Assert.That(contours, Has.Length.EqualTo(3));
    }

    [Test]
    public void CleanAClassMap()
    {
        using Mat classes = Oracle.Parse("1110222/1010202/1110222/0000000/2001100");

        var options =
            new LabelOptions { MultiValued = true, FillHoles = true, MaxHoleArea = 500, KeepLargestPerValue = 1 };
        using var result = classes.GpuConnectedComponents(options);
        Dictionary<int, Component> organOfClass = result.Components.ToDictionary(part => part.Value);

        Assert.That(organOfClass.Select(pair => (pair.Key, pair.Value.Area)), Is.EquivalentTo([(1, 9), (2, 9)]));
    }
}

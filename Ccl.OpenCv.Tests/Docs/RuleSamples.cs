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
        using var result = grey.GpuConnectedComponents(new LabelOptions { Foreground = PixelRule.Above(128).Open(brush), MinArea = 50 });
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

        using var inOne = grey.GpuConnectedComponents(new LabelOptions { Foreground = PixelRule.Above(128).Open(brush) });

        Oracle.AssertSame(inThreeSteps.Labels, inOne.Labels);
        Assert.That(inOne.Components, Has.Count.EqualTo(3));
    }

    [Test]
    public void AChainAndItsMask()
    {
        using var dot = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        using var dash = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(25, 1));
        PixelRule words = PixelRule.Above(128).Open(dot).Close(dash).Dilate(dot, iterations: 2);
        using var result = grey.GpuConnectedComponents(new LabelOptions { Foreground = words, Outputs = LabelOutputs.Mask });
        Mat mask = result.Mask;

        Assert.That((result.Count, mask.At<byte>(20, 32), mask.At<byte>(5, 70)), Is.EqualTo((3, 255, 0)));
    }

    [Test]
    public void AColourRange()
    {
        using var bgr = new Mat(60, 80, MatType.CV_8UC3, Scalar.Gray);
        bgr.Rectangle(new Rect(20, 20, 20, 20), Scalar.ForestGreen, thickness: -1);
        bgr.Rectangle(new Rect(29, 20, 2, 20), Scalar.White, thickness: -1);
        bgr.Rectangle(new Rect(50, 20, 20, 20), Scalar.Red, thickness: -1);

        using Mat hsv = bgr.CvtColor(ColorConversionCodes.BGR2HSV);
        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(15, 15));
        PixelRule green = PixelRule.InRange(new Scalar(40, 80, 50), new Scalar(80, 255, 255)).Close(square);
        using var result = hsv.GpuConnectedComponents(new LabelOptions { Foreground = green, MinArea = 100 });

        Assert.That(result.Components.Select(part => (part.Box, part.Area)), Is.EqualTo([(new Rect(20, 20, 20, 20), 400)]));
    }

    [Test]
    public void RedIsOneRangeWithTheChannelsSwapped()
    {
        using var bgr = new Mat(1, 7, MatType.CV_8UC3, Scalar.Gray);
        (int, Scalar)[] dots = [(0, Scalar.Crimson), (2, Scalar.OrangeRed), (4, Scalar.Blue), (6, Scalar.Gold)];
        foreach ((int x, Scalar colour) in dots)
        {
            bgr.Set(0, x, colour.ToVec3b());
        }

        using Mat hsv = bgr.CvtColor(ColorConversionCodes.RGB2HSV); // red is now at hue 120
        PixelRule red = PixelRule.InRange(new Scalar(110, 80, 50), new Scalar(130, 255, 255));

        using var result = hsv.GpuConnectedComponents(new LabelOptions { Foreground = red });
        Assert.That(result.Components.Select(part => part.Box.X), Is.EqualTo((int[])[0, 2]));
    }

    [Test]
    public void AProbabilityMap()
    {
        using var probabilities = new Mat(60, 80, MatType.CV_32FC1, Scalar.All(0.1));
        probabilities.Rectangle(Square, Scalar.All(0.9375), thickness: -1);
        probabilities.Rectangle(Bar, Scalar.All(0.625), thickness: -1);

        var options =
            new LabelOptions { Foreground = PixelRule.Above(0.5), MinArea = 20, Outputs = LabelOutputs.Stats | LabelOutputs.Regions };
        using var result = probabilities.GpuConnectedComponents(options);
        double[] confidences = [.. result.MeasurePixels(probabilities).Select(pixels => pixels.Mean.Val0)];

        Assert.That(confidences, Is.EqualTo((double[])[0.9375, 0.625]));
    }

    [Test]
    public void ASixteenBitCamera()
    {
        using var frame = new Mat(60, 80, MatType.CV_16UC1, Scalar.All(300));
        frame.Rectangle(Square, Scalar.All(3000), thickness: -1);
        frame.Set(50, 70, (ushort)4095);

        using var brush = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        var options = new LabelOptions { Foreground = PixelRule.Above(1200).Open(brush), IntensityImage = frame };
        using var result = frame.GpuConnectedComponents(options);
        double[] brightness = [.. result.Components.Select(spot => spot.Intensity.Mean)];

        Assert.That(brightness, Is.EqualTo((double[])[3000]));
    }

    [Test]
    public void OtsusLevel()
    {
        using var unused = new Mat();
        double level = Cv2.Threshold(grey, unused, 0, 255, ThresholdTypes.Otsu);
        var options = new LabelOptions { Foreground = PixelRule.Above(level), Outputs = LabelOutputs.Stats | LabelOutputs.Mask };
        using var result = grey.GpuConnectedComponents(options);

        Oracle.AssertSame(unused, result.Mask);
        Assert.That(result.Components, Has.Count.EqualTo(3));
    }

    [Test]
    public void CleanAClassMap()
    {
        using Mat classes = Oracle.Parse("1110222/1010202/1110222/0000000/2001100");

        var options = new LabelOptions { MultiValued = true, FillHoles = true, MaxHoleArea = 500, KeepLargestPerValue = 1 };
        using var result = classes.GpuConnectedComponents(options);
        Dictionary<int, Component> organOfClass = result.Components.ToDictionary(part => part.Value);

        Assert.That(organOfClass.Select(pair => (pair.Key, pair.Value.Area)), Is.EquivalentTo([(1, 9), (2, 9)]));
    }
}

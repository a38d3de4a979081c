using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The recipes that go from pixels to components, word for word, each with its picture.</summary>
public sealed class PixelRecipeSamples
{
    [Test]
    public void FindThingsOfOneColour()
    {
        using Mat bgr = Scenes.Sweets();

        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(15, 15));
        PixelRule green = PixelRule.InRange(new Scalar(40, 80, 50), new Scalar(80, 255, 255))
            .AfterCvtColor(ColorConversionCodes.BGR2HSV).Close(square);
        using var result = bgr.GpuConnectedComponents(new LabelOptions { Foreground = green, MinArea = 100 });

        Assert.That(result.Components, Has.Count.EqualTo(2));
        Show("one-colour", bgr, "The green things", result);
    }

    [Test]
    public void FindRedThings()
    {
        using Mat bgr = Scenes.Sweets();

        PixelRule red = PixelRule.InRange(new Scalar(0, 80, 50), new Scalar(10, 255, 255))
            .Or(PixelRule.InRange(new Scalar(170, 80, 50), new Scalar(180, 255, 255)))
            .AfterCvtColor(ColorConversionCodes.BGR2HSV);

        using var result = bgr.GpuConnectedComponents(new LabelOptions { Foreground = red });
        Assert.That(result.Components.Select(part => part.Centroid.X), Is.EqualTo((double[])[80, 78]));
        Show("red", bgr, "The red things", result);
    }

    [Test]
    public void TurnAProbabilityMapIntoDetections()
    {
        using Mat probabilities = Scenes.Spots(
            MatType.CV_32FC1, 0.02, (40, 38, 15, 0.97), (116, 44, 12, 0.72), (44, 98, 8, 0.4), (118, 98, 3, 0.6));

        var options = new LabelOptions
        {
            Foreground = PixelRule.Above(0.5),
            MinArea = 20,
            Outputs = LabelOutputs.Stats | LabelOutputs.Regions,
        };
        using var result = probabilities.GpuConnectedComponents(options);
        double[] confidences = [.. result.MeasurePixels(probabilities).Select(pixels => pixels.Mean.Val0)];

        Assert.That(confidences, Is.EqualTo((double[])[0.72, 0.61]).Within(0.01));
        new RecipePicture("detections").Add("probabilities", probabilities).Add("Detections", probabilities, pen =>
        {
            foreach ((Component part, double confidence) in result.Components.Zip(confidences))
            {
                pen.Box(part.Box);
                pen.Text($"{confidence:F2}", new Point2d(part.Centroid.X, part.Box.Bottom + 5));
            }
        }).Check();
    }

    [Test]
    public void MeasureSpotsFromASixteenBitCamera()
    {
        using Mat frame = Scenes.Spots(MatType.CV_16UC1, 300, (34, 32, 7, 3600), (112, 40, 9, 2200), (70, 88, 6, 2900));
        Array.ForEach([new Point(20, 90), new(70, 14), new(140, 100)], hot => frame.Set(hot.Y, hot.X, (ushort)4095));

        using var brush = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        var options = new LabelOptions { Foreground = PixelRule.Above(1200).Open(brush), IntensityImage = frame };
        using var result = frame.GpuConnectedComponents(options);
        double[] brightness = [.. result.Components.Select(spot => spot.Intensity.Mean)];

        using Mat first = result.Labels.InRange(Scalar.All(1), Scalar.All(1));
        Assert.That(brightness, Has.Length.EqualTo(3).And.ItemAt(0).EqualTo(frame.Mean(first).Val0).Within(1e-9));
        new RecipePicture("sixteen-bit").Add("frame, with three hot pixels", frame).Add("Mean counts", result, pen =>
        {
            foreach ((Component spot, double mean) in result.Components.Zip(brightness))
            {
                pen.Text($"{mean:F0}", new Point2d(spot.Centroid.X, spot.Box.Bottom + 5));
            }
        }).Check();
    }

    [Test]
    public void ThresholdAtOtsusLevel()
    {
        using Mat parts = Scenes.Parts(), sharp = Scenes.Blank(MatType.CV_8UC1, Scalar.All(70));
        using Mat grey = sharp.SetTo(Scalar.All(130), parts).Blur(new Size(3, 3));

        var options = new LabelOptions
        {
            Foreground = PixelRule.AboveOtsu,
            Outputs = LabelOutputs.Stats | LabelOutputs.Mask,
        };
        using var result = grey.GpuConnectedComponents(options);
        double? level = result.OtsuLevel;

        using var expected = new Mat();
        Assert.That(level, Is.EqualTo(Cv2.Threshold(grey, expected, 0, 255, ThresholdTypes.Otsu)));
        Oracle.AssertSame(expected, result.Mask);
        Assert.That(result.Components, Has.Count.EqualTo(8));
        new RecipePicture("otsu").Add("grey", grey).Add($"Above level {level}", result.Mask).Check();
    }

    // Each keeps its own colour: a label's would mislead here.
    private static void Show(string name, Mat bgr, string caption, LabelResult result)
    {
        using Mat background = result.Labels.InRange(Scalar.All(0), Scalar.All(0)), found = bgr.Clone();
        new RecipePicture(name).Add("bgr", bgr).Add(caption, found.SetTo(Scalar.Black, background)).Check();
    }
}

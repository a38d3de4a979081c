namespace Ccl.OpenCv.Tests.Docs;

/// <summary>The recipes of the page on rules, word for word, each with its picture.</summary>
public sealed class RuleRecipeSamples
{
    private static readonly Size Scene = new(160, 120);

    [Test]
    public void AScannedPageUnderUnevenLight()
    {
        using var page = new Mat(Scene, MatType.CV_8UC1, Scalar.All(240));
        foreach ((int line, string text) in ((string[])["FAIR WINDS", "AND A CALM", "SEA TO YOU"]).Index())
        {
            for (int i = 0; i < text.Length; i++)
            {
                var at = new Point(8 + (i * 15), 30 + (line * 35));
                page.PutText($"{text[i]}", at, HersheyFonts.HersheySimplex, 0.5, Scalar.All(110), 1, LineTypes.Link8);
            }
        }

        Span<byte> paper = page.AsSpan<byte>();
        for (int i = 0; i < paper.Length; i++)
        {
            paper[i] = (byte)(paper[i] * (60 + (i % Scene.Width)) / 220);
        }

        PixelRule ink = PixelRule.AtMostLocalMean(blockSize: 31, c: 15);
        using var letters = page.GpuConnectedComponents(new LabelOptions { Foreground = ink, MinArea = 4 });

        using var byOtsu = new Mat();
        PixelRule.AtMostOtsu.Apply(page, byOtsu);
        Assert.That(letters.Components, Has.Count.EqualTo(25));
        Assert.That(byOtsu.CountNonZero(), Is.GreaterThan(Scene.Width * Scene.Height / 3));
        new RecipePicture("uneven-page").Add("Page", page).Add("AtMostOtsu", byOtsu).Add("AtMostLocalMean", letters)
            .Check();
    }

    [Test]
    public void Motion()
    {
        using var background = new Mat(Scene, MatType.CV_8UC3, new Scalar(90, 140, 100));
        background.Rectangle(new Rect(0, 50, 160, 50), Scalar.All(70), thickness: -1);
        using var zone = new Mat(Scene, MatType.CV_8UC1, Scalar.All(0));
        zone.Rectangle(new Rect(0, 50, 160, 50), Scalar.All(255), thickness: -1);
        Rect[] cars = [new(20, 56, 34, 16), new(95, 78, 42, 17)];
        using Mat frame = background.Clone();
        frame.Rectangle(cars[0], Scalar.White, thickness: -1);
        frame.Rectangle(cars[1], Scalar.Orange, thickness: -1);
        frame.Circle(120, 22, 14, Scalar.DarkGreen, thickness: -1);
        var random = new Random(1);
        for (int flake = 0; flake < 60; flake++)
        {
            frame.Set(random.Next(Scene.Height), random.Next(Scene.Width), new Vec3b(255, 255, 255));
        }

        using var brush = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        PixelRule moving = PixelRule.DiffersFrom(background, level: 25)
            .AfterCvtColor(ColorConversionCodes.BGR2GRAY)
            .Open(brush)
            .Within(zone);
        using var result = frame.GpuConnectedComponents(new LabelOptions { Foreground = moving, MinArea = 50 });

        Assert.That(result.Components.Select(car => car.Box), Is.EqualTo(cars));
        new RecipePicture("motion").Add("Background", background)
            .Add("Frame and zone", frame, pen => pen.Box(new Rect(0, 50, 160, 50))).Add("Moving", result).Check();

        Cv2.AddWeighted(background, 0.95, frame, 0.05, 0, background); // the next call sees this

        Assert.That(background.At<Vec3b>(60, 30).Item0, Is.EqualTo(79));
    }

    [Test]
    public void RedObjects()
    {
        using var bgr = new Mat(Scene, MatType.CV_8UC3, Scalar.All(200));
        Scalar[] colours =
            [Scalar.Crimson, Scalar.Gold, Scalar.OrangeRed, Scalar.RoyalBlue, Scalar.DarkRed, Scalar.Green];
        for (int i = 0; i < colours.Length; i++)
        {
            var centre = new Point(30 + (i % 3 * 50), 33 + (i / 3 * 54));
            bgr.Circle(centre, 20, colours[i], thickness: -1);
            bgr.Circle(centre - new Point(7, 7), 3, Scalar.White, thickness: -1);
        }

        PixelRule red = PixelRule.InRange(new Scalar(0, 100, 60), new Scalar(10, 255, 255))
            .Or(PixelRule.InRange(new Scalar(170, 100, 60), new Scalar(180, 255, 255)))
            .AfterCvtColor(ColorConversionCodes.BGR2HSV)
            .FillHoles(); // highlights are white
        using var result = bgr.GpuConnectedComponents(new LabelOptions { Foreground = red, MinArea = 100 });

        Assert.That(
            result.Components.Select(ball => ball.Centroid),
            Is.EqualTo((Point2d[])[new(30, 33), new(130, 33), new(80, 87)]));
        new RecipePicture("red-objects").Add("Frame", bgr).Add("Red", result).Check();
    }

    [Test]
    public void Hysteresis()
    {
        using var grey = new Mat(Scene, MatType.CV_8UC1, Scalar.All(40));
        Point[] crack = [new(5, 20), new(40, 45), new(60, 40), new(90, 75), new(120, 80), new(154, 110)];
        grey.Polylines([crack, [crack[3], new(100, 40), new(125, 22)]], isClosed: false, Scalar.All(130), thickness: 2);
        grey.Line(crack[1], crack[2], Scalar.All(240), thickness: 2);
        grey.Circle(35, 90, 12, Scalar.All(140), thickness: -1);
        grey.Line(130, 45, 150, 60, Scalar.All(150), thickness: 2);

        PixelRule cracks = PixelRule.Above(100).Touching(PixelRule.Above(190));
        using var result = grey.GpuConnectedComponents(new LabelOptions { Foreground = cracks });

        using LabelResult faint = grey.GpuConnectedComponents(new LabelOptions { Foreground = PixelRule.Above(100) });
        Assert.That(faint.Components, Has.Count.EqualTo(3));
        Assert.That(result.Components.Select(part => part.Area), Is.EqualTo((int[])[faint.Components[0].Area]));
        new RecipePicture("hysteresis").Add("Image", grey).Add("Above(100)", faint).Add("Touching(Above(190))", result)
            .Check();
    }
}

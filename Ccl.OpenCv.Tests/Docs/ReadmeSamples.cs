namespace Ccl.OpenCv.Tests.Docs;

public sealed class ReadmeSamples
{
    [Test]
    public void FromAGreyPictureToCountedObjects()
    {
        using var grey = new Mat(40, 70, MatType.CV_8UC1, Scalar.All(30));
        grey.Circle(new Point(20, 20), 12, Scalar.All(200), thickness: -1);
        grey.Circle(new Point(42, 20), 12, Scalar.All(200), thickness: -1);
        grey.Circle(new Point(20, 20), 3, Scalar.All(30), thickness: -1);
        grey.Circle(new Point(64, 5), 1, Scalar.All(200), thickness: -1);

        using var cells = grey.GpuConnectedComponents(new LabelOptions
        {
            Foreground = PixelRule.AboveOtsu.FillHoles(),
            SplitTouching = 1,
            MinArea = 20,
        });
        foreach (Component cell in cells.Components)
        {
            Console.WriteLine($"{cell.Area} pixels around {cell.Centroid}");
        }

        Assert.That(cells.Components.Select(cell => Math.Round(cell.Centroid.X)), Is.EqualTo([20.0, 42.0]));
    }
}

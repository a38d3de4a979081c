namespace Ccl.OpenCv.Tests.Rules;

[Category("Huge")]
public sealed class HugeRuleTests
{
    /// <summary>
    /// The last pixel is as far as an int can count, so any offset that is worked out in 32 bits wraps.
    /// </summary>
    [TestCase(int.MaxValue, 1)]
    [TestCase(65_536, 32_767)]
    public unsafe void ARuleReachesTheLastPixelOfTheLargestImage(int width, int height)
    {
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var image = new Mat(height, width, MatType.CV_8UC1);
        var pixels = new Span<byte>(image.DataPointer, width * height);
        pixels.Clear();
        pixels[0] = pixels[^1] = 200;
        using Mat dash = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(201, 1));

        using LabelResult result = labeler.Label(
            image, new LabelOptions { Foreground = PixelRule.Above(128).Dilate(dash), Outputs = LabelOutputs.Stats });

        Assert.That(result.Components.Select(part => part.Box),
            Is.EqualTo((Rect[])[new(0, 0, 101, 1), new(width - 101, height - 1, 101, 1)]));
    }
}

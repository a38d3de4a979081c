namespace Ccl.OpenCv.Tests.Rules;

public sealed class BadForegroundTests
{
    private static readonly PixelRule AnyColour = PixelRule.InRange(Scalar.All(0), Scalar.All(255));

    [Test]
    public void AnUnsupportedDepthIsNamed([Values("8S", "32S", "64F", "16F")] string name)
    {
        int depth = Array.IndexOf(["8U", "8S", "16U", "16S", "32S", "32F", "64F", "16F"], name);
        AssertRefused(MatType.MakeType(depth, 1), new LabelOptions { Foreground = PixelRule.Above(1) }, $"CV_{name}C1", "ConvertTo");
    }

    [Test]
    public void OnlyInRangeTakesColour()
    {
        AssertRefused(
            MatType.CV_8UC3, new LabelOptions { Foreground = PixelRule.Above(1) }, "PixelRule.Above takes one", "PixelRule.InRange");
        AssertRefused(MatType.CV_16UC2, new LabelOptions { Foreground = PixelRule.AtMost(1) }, "PixelRule.AtMost takes one", "CvtColor");
        AssertRefused(MatType.CV_32FC4, new LabelOptions { Foreground = PixelRule.NonZero }, "PixelRule.NonZero takes one", "CvtColor");
        AssertRefused(MatType.CV_8UC(5), new LabelOptions { Foreground = AnyColour }, "5 channels", "MixChannels");
    }

    [Test]
    public void AClassMapTakesNoRule() =>
        AssertRefused(
            MatType.CV_8UC1, new LabelOptions { Foreground = AnyColour, MultiValued = true }, "MultiValued", "Leave one of them out");

    [Test]
    public void ARuleDoesNotLetAVolumeThrough()
    {
        using var volume = new Mat([3, 3, 3], MatType.CV_8UC1, Scalar.All(1));

        Assert.That(
            () => volume.GpuConnectedComponents(new LabelOptions { Foreground = AnyColour }),
            Throws.TypeOf<OpenCVException>().With.Message.Contain("dimensions"));
    }

    private static void AssertRefused(MatType type, LabelOptions options, string cause, string cure)
    {
        using var image = new Mat(4, 4, type, Scalar.All(0));
        Assert.That(
            () => image.GpuConnectedComponents(options), Throws.ArgumentException.With.Message.Contain(cause).And.Message.Contain(cure));
    }
}

using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Parity;

public sealed class RealDataTests(Target target) : TargetFixture(target)
{
    [TestCase(1920, 1080)]
    [TestCase(701, 517)]
    [Category("FullSize")]
    public void PhotoMasks(int width, int height)
    {
        string[] paths = Photos.In(TestData.FindOrDraw("photos"));
        Assert.That(paths, Is.Not.Empty);
        foreach (string path in paths)
        {
            using Mat grey = Photos.Read(path), mask = Photos.Mask(grey, width, height);
            AssertParity(mask);
        }
    }

    [Test]
    [Category("FullSize")]
    public void LargePhotoMask()
    {
        using Mat grey = Photos.Read(TestData.FindOrDraw("photos/astronaut.png")), mask = Photos.Mask(grey, 4096, 4096);
        AssertParity(mask, new LabelOptions());
    }

    [TestCase("nuclei-1.png", 359)]
    [TestCase("nuclei-2.png", 175)]
    [TestCase("nuclei-3.png", 82)]
    public void MicroscopyMasks(string name, int count)
    {
        using Mat mask = Photos.Read(TestData.FindOrDraw($"masks/{name}"));
        using LabelResult result = Label(mask, new LabelOptions());
        Assert.That(result.Count, TestData.IsPresent ? Is.EqualTo(count) : Is.GreaterThan(100));
        AssertParity(mask);
    }

    [Test]
    [Category("FullSize")]
    public void VideoFrames([Values("bottles.mp4", "sign-book.mkv", "sign-thanks.mkv")] string name)
    {
        using var video = new VideoCapture(TestData.FindOrDraw($"video/{name}"));
        using Mat frame = new(), mask = new();
        int index = 0;
        for (; index < 30 && video.Read(frame); index++)
        {
            Cv2.CvtColor(frame, mask, ColorConversionCodes.BGR2GRAY);
            Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Otsu);
            AssertParity(mask, Orders[index % 3]);
        }

        Assert.That(index, Is.EqualTo(30));
    }
}

using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>The largest images. They start on a GPU where there is one, to show that it hands them on.</summary>
[Category("Huge")]
public sealed class LimitTests
{
    private const long NeededMemory = 14L << 30;

    [SetUp]
    public void RequireMemory() =>
        Assume.That(
            GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
            Is.AtLeast(NeededMemory),
            "This machine has too little memory.");

    [Test]
    public void AGigapixelMatchesOpenCv()
    {
        using Mat grey = Photos.Clouds(seed: 1), mask = Photos.Mask(grey, 32_768, 32_768);
        using Answer expected = Oracle.OpenCv(mask);
        using ComponentLabeler labeler = Open();
        using LabelResult result = labeler.Label(mask);
        result.AssertMatches(expected);
        Assert.That(result.Device.Backend, Is.EqualTo(CclBackend.Cpu));
    }

    [TestCase(int.MaxValue, 1)]
    [TestCase(1, int.MaxValue)]
    [TestCase(65, int.MaxValue / 65)]
    [TestCase(46_340, 46_341)]
    public unsafe void TheMostPixelsInAnyShape(int width, int height)
    {
        // Everything but the last line but one, so that each sum and index reaches its largest value.
        bool isWide = width > height;
        using var mask = new Mat(height, width, MatType.CV_8UC1);
        System.Runtime.InteropServices.NativeMemory.Fill(mask.DataPointer, (nuint)width * (nuint)height, 255);
        int gap = Math.Max(width, height) - 2, across = Math.Min(width, height);
        new Span<byte>(mask.DataPointer + ((long)gap * across), across).Clear();

        using ComponentLabeler labeler = Open();
        using LabelResult result =
            labeler.Label(mask, new LabelOptions { Outputs = LabelOutputs.Stats | LabelOutputs.Mask });
        int[][] tall =
            [[0, gap, across, 1, across], [0, 0, across, gap, across * gap], [0, gap + 1, across, 1, across]];
        Assert.That(
            result.Stats.Ints(),
            Is.EqualTo(tall.SelectMany(row => isWide ? [row[1], row[0], row[3], row[2], row[4]] : row)));
        Assert.That(isWide ? result.Components[0].Centroid.X : result.Components[0].Centroid.Y,
            Is.EqualTo((double)((long)gap * (gap - 1) / 2 * across) / (across * gap)));
        Assert.That(
            new Span<byte>(result.Mask.DataPointer, width * height)
                .SequenceEqual(new Span<byte>(mask.DataPointer, width * height)));
    }

    private static ComponentLabeler Open() => new(CclDevice.All[0]);
}

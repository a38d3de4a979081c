using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Strips;

[Category("Huge")]
public sealed class HugeStripTests
{
    [Test]
    public void TenGigapixelsOfANarrowBeltRunInFlatMemory()
    {
        // A rail two pixels wide, which stays open throughout, and a bar of 1x3 in each strip.
        const int Width = 5, StripHeight = 1 << 16, Strips = (1 << 15) + 100;
        const long Rows = (long)StripHeight * Strips;
        using Mat strip = Patterns.Where(Width, StripHeight, (x, y) => x < 2 || (x == 4 && y is >= 7 and < 10));
        using var belt = new StripLabeler(Width);
        long retained = 0;
        for (long i = 0; i < Strips; i++)
        {
            long top = (i * StripHeight) + 7;
            Assert.That(
                StripTests.Describe(belt.Push(strip).Single()), Is.EqualTo((4, top, 1, 3L, 3L, 4.0, top + 1.0)));
            retained = i == 10 ? belt.RetainedBytes : retained;
        }

        Assert.That(belt.Rows, Is.EqualTo(Rows).And.GreaterThan(int.MaxValue).And.GreaterThan(10_000_000_000 / Width));
        Assert.That(belt.RetainedBytes, Is.EqualTo(retained).And.LessThan(16 << 20));
        Assert.That(
            StripTests.Describe(belt.Finish().Single()), Is.EqualTo((0, 0L, 2, Rows, 2 * Rows, 0.5, (Rows - 1) / 2.0)));
    }

    [Test]
    public void OneComponentOfTenGigapixelsIsExact()
    {
        const int Width = 1 << 14, StripHeight = 256, Strips = 2400;
        using var strip = new Mat(StripHeight, Width, MatType.CV_8UC1, Scalar.All(255));
        using var belt = new StripLabeler(Width);
        Assert.That(Enumerable.Range(0, Strips).SelectMany(_ => belt.Push(strip)), Is.Empty);
        const long Rows = StripHeight * Strips;
        Assert.That(StripTests.Describe(belt.Finish().Single()),
            Is.EqualTo((0, 0L, Width, Rows, Width * Rows, (Width - 1) / 2.0, (Rows - 1) / 2.0)));
        Assert.That(belt.RetainedBytes, Is.LessThan(1 << 20));
    }
}

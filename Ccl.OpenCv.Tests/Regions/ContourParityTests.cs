using Ccl.Core.Boundary;
using Ccl.Core.Outputs.Contours;
using Ccl.Core.Simd;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Regions;
using Ccl.OpenCv.Tests.Robustness;
using Ccl.OpenCv.Tests.Support;
using CsCheck;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>
/// Points, order and hierarchy against OpenCV, at each vector width, and with bands as thin as they can be.
/// </summary>
[TestFixtureSource(nameof(Scans))]
public sealed class ContourParityTests(int vectorBits, int rowsPerBand) : IDisposable
{
    private const ContourApproximationModes Simple = ContourApproximationModes.ApproxSimple,
        None = ContourApproximationModes.ApproxNone;

    private static readonly RetrievalModes[] Modes =
        [RetrievalModes.External, RetrievalModes.List, RetrievalModes.CComp, RetrievalModes.Tree];

    // With thin bands, any mask seems worth every thread.
    private readonly RegionEndpoint pool = new(rowsPerBand == ScanSettings.Default.RowsPerBand
        ? ScanSettings.Default with { VectorBits = vectorBits }
        : new ScanSettings(vectorBits, NanosecondsPerPixel: 1e6, rowsPerBand));

    private static IEnumerable<TestFixtureData> Scans =>
        ((int[])[512, 256, 128]).Where(bits => bits <= SimdWidth.Widest)
            .Select(bits => new TestFixtureData(bits, bits == 128 ? 2 : ScanSettings.Default.RowsPerBand))
            .Append(new TestFixtureData(SimdWidth.Widest, 5));

    private static IEnumerable<string> PatternNames => Patterns.Named.Keys;

    public void Dispose() => pool.Dispose();

    [Test]
    public void RandomViewsOfRandomMasks() =>
        Gen.Select(Gen.Int[1, 140], Gen.Int[1, 40], Gen.Double[0.05, 0.98], Gen.Int[1, 4], Gen.Int)
            .Seeded(200, sample =>
        {
            (int width, int height, double density, int grain, int seed) = sample;
            var random = new Random(seed);
            using Mat whole = Patterns.Noise(width + 4, height + 2, density, grain, seed);
            using Mat view = whole[new Rect(random.Next(5), random.Next(3), width, height)];
            Cv2.Min(whole, random.Next(1, 256), whole);
            AssertParity(view, new Point(random.Next(-99, 99), random.Next(-99, 99)));
        });

    [Test]
    public void EveryPictureOfFourByFour()
    {
        // On many small sheets, because the time that OpenCV takes for a tree grows faster than the number of contours.
        for (int high = 0; high < 256; high++)
        {
            using Mat sheet =
                Patterns.Where(
                    256 * 5, 4, (x, y) => x % 5 < 4 && ((((high * 256) + (x / 5)) >> ((y * 4) + (x % 5))) & 1) == 1);
            AssertParity(sheet, RetrievalModes.Tree, Simple);
            AssertParity(sheet, RetrievalModes.External, None);
        }
    }

    [Test]
    public void Pattern([ValueSource(nameof(PatternNames))] string name)
    {
        foreach ((int width, int height) in new[] { (64, 32), (131, 23), (1, 70), (128, 1) })
        {
            using Mat mask = Patterns.Named[name](width, height), inverse = ~mask;
            AssertParity(mask);
            AssertParity(inverse);
        }
    }

    [Test]
    public void WidthsAroundSixtyFourWords([Values(4032, 4095, 4096, 4097, 8257)] int width, [Values(1, 300)] int grain)
    {
        using Mat mask = Patterns.Noise(width, 3, 0.55, grain), inverse = ~mask;
        AssertParity(mask, RetrievalModes.Tree, Simple);
        AssertParity(inverse, RetrievalModes.Tree, Simple);
    }

    [Test]
    public void PhotoMasks()
    {
        string[] paths = Photos.In(TestData.FindOrDraw("photos"));
        Assert.That(paths, Is.Not.Empty);
        foreach (string path in paths)
        {
            using Mat grey = Photos.Read(path), mask = Photos.Mask(grey, 1920, 1080);
            Array.ForEach(Modes, mode => AssertParity(mask, mode, mode == RetrievalModes.List ? None : Simple));
        }
    }

    [Test]
    public void MicroscopyMasks([Values(1, 2, 3)] int number)
    {
        using Mat mask = Photos.Read(TestData.FindOrDraw($"masks/nuclei-{number}.png"));
        AssertParity(mask);
    }

    [Test]
    public void NothingOutsideTheRowsIsRead([Values] bool atEnd)
    {
        using var memory = new GuardedMemory();
        foreach (int width in (int[])[1, 15, 16, 17, 63, 64, 65, 127, 128, 200])
        {
            using Mat noise = Patterns.Noise(width, 9, 0.6), mask = memory.Mat(9, width, MatType.CV_8UC1, atEnd);
            noise.CopyTo(mask);
            AssertParity(mask, RetrievalModes.Tree, Simple);
        }
    }

    private void AssertParity(Mat mask, Point? offset = null)
    {
        foreach (RetrievalModes mode in Modes)
        {
            AssertParity(mask, mode, Simple, offset);
            AssertParity(mask, mode, None, offset);
        }
    }

    private void AssertParity(Mat mask, RetrievalModes mode, ContourApproximationModes method, Point? offset = null)
    {
        var found = FoundContours.In(mask, mode, method, offset, ContourForms.Arrays | ContourForms.Hierarchy, pool);
        Assert.That(found, Is.Not.Null, "The call was left to OpenCV.");
        string difference = ContourAnswer.OpenCv(mask, mode, method, offset)
            .Difference(new ContourAnswer(found.Arrays, found.Hierarchy));
        Assert.That(difference, Is.Null, $"{mask.Cols}x{mask.Rows}, {mode}, {method}");
    }
}

using Ccl.Core.Masks.Colour;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.OpenCv.Tests.Rules;

public sealed unsafe class ColourTests : RunnerFixture
{
    private const int Side = 4096, Spacing = Side + 64;

    private Mat colours;

    [OneTimeSetUp]
    public void ListAllColours()
    {
        colours = new Mat(Side, Side, MatType.CV_8UC4);
        Span<int> pixels = new(colours.DataPointer, Side * Side);
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = i | (i * 77 << 24);
        }
    }

    [OneTimeTearDown]
    public void DisposeColours() => colours.Dispose();

    /// <summary>
    /// A rule shows only which side of a level a value is on, so this looks at the values themselves.
    /// </summary>
    [Test]
    public void EachConversionIsCvtColorsOnEveryColour(
        [Values(
            ColorConversionCodes.BGR2GRAY, ColorConversionCodes.BGRA2GRAY, ColorConversionCodes.RGB2GRAY,
            ColorConversionCodes.BGR2HSV, ColorConversionCodes.BGR2HSV_FULL, ColorConversionCodes.BGR2YCrCb)]
        ColorConversionCodes code)
    {
        using Mat three = new(), converted = new(), expected = new();
        for (int top = 0; top < Side; top += 64)
        {
            using Mat four = colours.RowRange(top, top + 64);
            Cv2.CvtColor(four, three, ColorConversionCodes.BGRA2BGR);
            Cv2.CvtColor(three, converted, code);
            for (int channel = 0; channel < converted.Channels(); channel++)
            {
                Cv2.ExtractChannel(converted, expected, channel);
                Mat source = (top / 64) % 2 == channel % 2 ? three : four;
                AssertChannel<Simd128>(source, code, channel, expected);
                AssertChannel<Simd256>(source, code, channel, expected);
                AssertChannel<Simd512>(source, code, channel, expected);
            }
        }
    }

    /// <summary>A range of saturation is tested without working it out, from the value and the spread alone.</summary>
    [Test]
    public void EveryBoundOfSaturationIsExactForEveryValueAndSpread()
    {
        using var image = new Mat(128, 257, MatType.CV_8UC3);
        (from value in Enumerable.Range(0, 256)
         from least in Enumerable.Range(0, value + 1)
         select new Vec3b((byte)least, (byte)value, (byte)value)).ToArray().CopyTo(image.AsSpan<Vec3b>());
        for (int level = 1; level < 256; level++)
        {
            Recipe range = level % 2 == 0
                ? Recipe.InRange(new Scalar(0, level, 0), Scalar.All(255))
                : Recipe.InRange(Scalar.All(0), new Scalar(255, level - 1, 255));
            Assert.That(AssertParity(range.AfterCvtColor(ColorConversionCodes.BGR2HSV), image));
        }
    }

    /// <summary>
    /// A hue is left out where no test could pass, but only if a whole vector of pixels is of that kind.
    /// </summary>
    [Test]
    public void PaleAndDarkStretchesKeepTheHuesThatAnyBranchNeeds()
    {
        int mixed = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            using var random = new RandomRules(seed);
            (int Saturation, int Value)[] floors = [Floor(), Floor()];
            Mat patches = random.Own(new Mat(40, 4, MatType.CV_8UC3));
            foreach (ref Vec3b patch in patches.AsSpan<Vec3b>())
            {
                (int saturation, int value) = random.Pick(floors);
                patch = new Vec3b((byte)random.Random.Next(180), Near(saturation), Near(value));
            }

            Cv2.CvtColor(patches, patches, ColorConversionCodes.HSV2BGR);
            Mat image = random.Own(patches.Resize(default, 64, 1, InterpolationFlags.Nearest));
            Recipe[] ranges =
            [
                .. floors.Select((floor, i) =>
                    Recipe.InRange(
                        new Scalar(i * 100, floor.Saturation, floor.Value), new Scalar(70 + (i * 100), 255, 255))),
            ];
            Recipe rule = (seed % 4) switch
            {
                0 => ranges[0],
                1 => ranges[0].Or(ranges[1]),
                2 => ranges[0].Or(Recipe.DiffersFrom(random.Own(image.Flip(FlipMode.X)), 90)),
                _ => ranges[1].Not().And(Recipe.Above(100).AfterCvtColor(ColorConversionCodes.RGB2GRAY)),
            };
            mixed += AssertParity(rule.AfterCvtColor(ColorConversionCodes.BGR2HSV), image) ? 1 : 0;

            (int, int) Floor() => (random.Pick(0, 1, 255, random.Random.Next(256), 60), random.Random.Next(256));

            byte Near(int level) => (byte)Math.Clamp(level + random.Pick(-60, -2, -1, 0, 1, 2, 60), 0, 255);
        }

        Assert.That(mixed, Is.AtLeast(50));
    }

    [Test]
    public void EachCodePutsEachChannelInItsPlace([Values(3, 4)] int channels)
    {
        using var random = new RandomRules(channels);
        Mat image = random.Own(new Mat(9, 201, MatType.CV_8UC(channels)));
        random.Random.NextBytes(new Span<byte>(image.DataPointer, 9 * 201 * channels));
        foreach (ColorConversionCodes code in RandomTrees.ToGrey)
        {
            Assert.That(AssertParity(Recipe.Above(99).AfterCvtColor(code), image));
        }

        foreach (ColorConversionCodes code in RandomTrees.ToColour)
        {
            foreach (Scalar high in (Scalar[])[new(99, 255, 255), new(255, 99, 255), new(255, 255, 99)])
            {
                Assert.That(AssertParity(Recipe.InRange(Scalar.All(0), high).AfterCvtColor(code), image));
            }
        }
    }

    [Test]
    public void ARangeThatAllOrNothingPassesIsNoSpecialCase([Values(255, -1)] int high)
    {
        using Mat image = colours[new Rect(100, 1000, 70, 3)];
        Recipe range = Recipe.InRange(Scalar.All(0), new Scalar(255, high, 255));

        Assert.That(AssertParity(range.AfterCvtColor(ColorConversionCodes.BGR2HSV), image), Is.False);
    }

    private static void AssertChannel<TSimd>(Mat source, ColorConversionCodes code, int channel, Mat expected)
        where TSimd : unmanaged, ISimd<TSimd>
    {
        byte* b = stackalloc byte[7 * Spacing];
        byte* g = b + Spacing, r = g + Spacing, luma = r + Spacing, actual = luma + Spacing;
        byte* values = actual + Spacing, spreads = values + Spacing;
        var hues = new HueFinder<TSimd> { Blue = b, Green = g, Red = r, Values = values, Spreads = spreads };
        byte* pixels = source.DataPointer, wanted = expected.DataPointer;
        for (int y = 0, size = source.Channels(), rows = source.Rows; y < rows; y++)
        {
            var row = new Plane(pixels + (y * Side * size), Side * size, size);
            ChannelSplitter<TSimd>.Split(row, Side, 1, b, Spacing);
            Hsv<TSimd>.ValueAndSpread(b, g, r, values, spreads, Side);
            switch (code, channel)
            {
                case (ColorConversionCodes.BGR2GRAY, _):
                    LumaChroma<TSimd>.Grey(b, g, r, actual, Side);
                    break;
                case (ColorConversionCodes.RGB2GRAY or ColorConversionCodes.BGRA2GRAY, _):
                    var mixer = new GreyMixer<TSimd>(size, isRedFirst: code == ColorConversionCodes.RGB2GRAY);
                    PixelRows<TSimd>.Convert(row, Side, 1, actual, mixer);
                    break;
                case (ColorConversionCodes.BGR2YCrCb, 0):
                    LumaChroma<TSimd>.Luma(b, g, r, actual, Side);
                    break;
                case (ColorConversionCodes.BGR2YCrCb, 1):
                    LumaChroma<TSimd>.Luma(b, g, r, luma, Side);
                    LumaChroma<TSimd>.RedChroma(r, luma, actual, Side);
                    break;
                case (ColorConversionCodes.BGR2YCrCb, 2):
                    LumaChroma<TSimd>.Luma(b, g, r, luma, Side);
                    LumaChroma<TSimd>.BlueChroma(b, luma, actual, Side);
                    break;
                case (_, 0):
                    hues.Find(actual, Side, turn: code == ColorConversionCodes.BGR2HSV ? 180 : 256, gate: default);
                    break;
                case (_, 1):
                    Hsv<TSimd>.Saturation(values, spreads, actual, Side);
                    break;
                default:
                    Buffer.MemoryCopy(values, actual, Side, Side);
                    break;
            }

            int x = new Span<byte>(actual, Side).CommonPrefixLength(new Span<byte>(wanted + (y * Side), Side));
            if (x < Side)
            {
                Assert.Fail(
                    $"{code}, channel {channel}, {typeof(TSimd).Name}: ({b[x]}, {g[x]}, {r[x]}) gives {actual[x]}, "
                    + $"not {wanted[(y * Side) + x]}.");
            }
        }
    }
}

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

    /// <summary>A rule shows only which side of a level a value is on, so this looks at the values themselves.</summary>
    [Test]
    public void EachConversionIsCvtColorsOnEveryColour(
        [Values(
            ColorConversionCodes.BGR2GRAY, ColorConversionCodes.BGR2HSV, ColorConversionCodes.BGR2HSV_FULL,
            ColorConversionCodes.BGR2YCrCb)] ColorConversionCodes code)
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
        byte* b = stackalloc byte[5 * Spacing];
        byte* g = b + Spacing, r = g + Spacing, luma = r + Spacing, actual = luma + Spacing;
        byte* pixels = source.DataPointer, wanted = expected.DataPointer;
        for (int y = 0, size = source.Channels(), rows = source.Rows; y < rows; y++)
        {
            ChannelSplitter<TSimd>.Split(new Plane(pixels + (y * Side * size), Side * size, size), Side, 1, b, Spacing);
            switch (code, channel)
            {
                case (ColorConversionCodes.BGR2GRAY, _):
                    LumaChroma<TSimd>.Grey(b, g, r, actual, Side);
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
                    Hsv<TSimd>.Hue(b, g, r, actual, Side, turn: code == ColorConversionCodes.BGR2HSV ? 180 : 256);
                    break;
                case (_, 1):
                    Hsv<TSimd>.Saturation(b, g, r, actual, Side);
                    break;
                default:
                    Hsv<TSimd>.Value(b, g, r, actual, Side);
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

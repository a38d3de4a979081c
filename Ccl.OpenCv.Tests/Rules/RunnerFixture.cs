using Ccl.Core.Contract;
using Ccl.Core.Masks;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Mats;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>Runs each rule at every vector width, whole and in thin bands on several threads, against OpenCV's mask.</summary>
public abstract class RunnerFixture
{
    private static readonly int[] VectorWidths = [128, 256, 512];

    private BufferSet buffers;
    private (RuleRunner Runner, int Bits, int Threads)[] runners;

    [OneTimeSetUp]
    public void OpenRunners()
    {
        buffers = new BufferSet();
        runners =
        [
            .. from bits in VectorWidths
               from threads in Enumerable.Range(1, 3)
               let grain = threads == 1 ? RuleGrain.Default : new RuleGrain(BytesPerThread: 1, WordsPerBand: threads == 2 ? 1 : 100)
               select (new RuleRunner(buffers, bits) { Grain = grain }, bits, threads),
        ];
    }

    [OneTimeTearDown]
    public void CloseRunners() => buffers.Dispose();

    /// <summary>Returns whether the mask has both foreground and background.</summary>
    private protected unsafe bool AssertParity(Recipe recipe, Mat image)
    {
        using Mat mask = recipe.OpenCvMask(image);
        int width = image.Cols, height = image.Rows, words = (width + 63) / 64;
        ulong[] expected = Pack(mask, words);
        var format = new PixelFormat(image.Depth(), image.Channels());
        using var holder = Holder.Rent();
        LabelRequest request = MatChecks.CheckImage(
            holder.Hold(image, nameof(image)), PixelConnectivity.Connectivity8, default, hasRule: true);
        recipe.Rule.ApplyTo(ref request, holder, nameof(image));
        foreach ((RuleRunner runner, int bits, int threads) in runners)
        {
            Plane actual = runner.Run(request.Rule, request.Image, format, width, height, threads);
            for (int y = 0; y < height; y++)
            {
                int word = new ReadOnlySpan<ulong>(actual.Row(y), words).CommonPrefixLength(expected.AsSpan(y * words, words));
                if (word < words)
                {
                    Assert.Fail(
                        $"{recipe.Rule} on {width}x{height} {format}, {bits} bits, {threads} threads: row {y}, word {word} "
                        + $"is {((ulong*)actual.Row(y))[word]:X16}, not {expected[(y * words) + word]:X16}.");
                }
            }
        }

        int set = Cv2.CountNonZero(mask);
        return set > 0 && set < width * height;
    }

    private static ulong[] Pack(Mat mask, int words)
    {
        int width = mask.Cols;
        ulong[] bits = new ulong[mask.Rows * words];
        ReadOnlySpan<byte> pixels = mask.AsSpan<byte>();
        for (int i = 0; i < pixels.Length; i++)
        {
            (int y, int x) = Math.DivRem(i, width);
            bits[(y * words) + (x / 64)] |= (pixels[i] == 0 ? 0UL : 1UL) << x;
        }

        return bits;
    }
}

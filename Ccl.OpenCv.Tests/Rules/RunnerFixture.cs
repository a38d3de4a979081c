using System.Runtime.Intrinsics.X86;
using Ccl.Core.Contract;
using Ccl.Core.Masks;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Runtime;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Mats;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>
/// Runs each rule at every vector width, whole and in thin bands on several threads, against a known mask.
/// </summary>
public abstract unsafe class RunnerFixture
{
    // The 256-bit code needs AVX2. The 512-bit code runs anywhere, if slowly.
    private static readonly int[] VectorWidths = Avx2.IsSupported ? [128, 256, 512] : [128, 512];

    private static readonly RuleGrain[] Grains =
    [
        RuleGrain.Default,
        new(NanosecondsPerByte: 1e6, WordsPerBand: 1, StripePixels: 64),
        new(NanosecondsPerByte: 1e6, WordsPerBand: 100, StripePixels: 640),
    ];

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
               select (RuleRunner.Create(buffers, bits, Grains[threads - 1]), bits, threads),
        ];
    }

    [OneTimeTearDown]
    public void CloseRunners() => buffers.Dispose();

    /// <summary>Returns whether the mask has both foreground and background.</summary>
    private protected bool AssertParity(Recipe recipe, Mat image, double? otsuLevel = null)
    {
        using Mat mask = recipe.OpenCvMask(image);
        using var holder = Holder.Rent();
        LabelRequest request = MatChecks.CheckImage(
            holder.Hold(image, nameof(image)), PixelConnectivity.Connectivity8, default, hasRule: true);
        recipe.Rule.ApplyTo(ref request, holder, nameof(image));
        return AssertMask(recipe.Rule, request, mask.AsSpan<byte>(), otsuLevel);
    }

    private protected bool AssertParity(PixelRule rule, Mat volume, VoxelMask expected)
    {
        using var holder = Holder.Rent();
        LabelRequest request = VolumeChecks.ForVolume(volume, new VolumeOptions { Foreground = rule }, holder);
        return AssertMask(
            rule, request, [.. expected.Voxels.Select(isSet => isSet ? byte.MaxValue : byte.MinValue)], null);
    }

    private bool AssertMask(PixelRule rule, in LabelRequest asked, ReadOnlySpan<byte> expected, double? otsuLevel)
    {
        int width = asked.Width, words = (width + 63) / 64;
        byte[] actual = new byte[expected.Length];
        ulong[] bits = new ulong[words * asked.Height];
        foreach ((RuleRunner runner, int vectorBits, int threads) in runners)
        {
            LabelRequest request = asked with { MaxThreads = threads };
            actual.AsSpan().Fill(1);
            runner.Run(ref request);
            fixed (byte* pixels = actual)
            fixed (ulong* copy = bits)
            {
                runner.Unpack(
                    request, new Plane(pixels, width, 1), new Plane(copy, words * sizeof(ulong), sizeof(ulong)));
            }

            buffers.CheckGuards(endsCall: true);
            int same = expected.CommonPrefixLength(actual);
            string fault = otsuLevel is not null && request.OtsuLevel != otsuLevel
                ? $"the level is {request.OtsuLevel}, not {otsuLevel}"
                : same < actual.Length ? $"column {same % width} of row {same / width} is {actual[same]}"
                : bits.Sum(word => (int)ulong.PopCount(word)) != expected.Count(byte.MaxValue)
                    ? "a bit is set past a row"
                : null;
            if (fault is not null)
            {
                Assert.Fail(
                    $"{rule} on {width}x{asked.Height} {asked.Format}, {vectorBits} bits, {threads} threads: {fault}.");
            }
        }

        return expected.Contains(byte.MinValue) && expected.Contains(byte.MaxValue);
    }
}

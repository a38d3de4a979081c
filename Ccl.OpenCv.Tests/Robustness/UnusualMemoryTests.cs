using System.Diagnostics;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>Images whose rows run backwards, or whose pixels do not hold still.</summary>
[TestFixtureSource(typeof(Target), nameof(Target.Cpus))]
public sealed unsafe class UnusualMemoryTests(Target target)
{
    private static readonly LabelOptions[] Orders =
    [
        new() { Connectivity = PixelConnectivity.Connectivity4 },
        new(),
        new() { Algorithm = ConnectedComponentsAlgorithmsTypes.WU },
    ];

    [Test]
    public void ABottomUpBitmapGivesOpenCvsAnswer([Values] bool atEnd, [Values] bool multiValued)
    {
        const int Height = 110;
        using ComponentLabeler labeler = target.Open();
        using var pages = new GuardedMemory();
        foreach ((int width, int padding) in Enumerable.Range(1, 70)
            .SelectMany(width => new[] { (width, 0), (width, 3) }))
        {
            int stride = width + padding, length = (stride * (Height - 1)) + width;
            fixed (byte* memory = pages.Span<byte>(length, atEnd))
            {
                using Mat noise = Patterns.Noise(width, Height, 0.5, seed: width);
                using Mat image =
                    Mat.FromPixelData(Height, width, MatType.CV_8UC1, (nint)memory + length - width, -stride);
                noise.CopyTo(image);
                foreach (LabelOptions order in multiValued ? [Orders[0], Orders[2]] : Orders)
                {
                    using Answer expected = Oracle.OpenCv(noise, order);
                    using LabelResult result = labeler.Label(image, order with { MultiValued = multiValued });
                    result.AssertMatches(expected);
                }
            }
        }
    }

    [Test]
    public void PixelsThatChangeDuringTheCallGiveAnAnswerThatAgreesWithItself(
        [Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int depth)
    {
        using ComponentLabeler labeler = target.Open();
        using var result = new LabelResult();
        using Mat image = new(24, 130, MatType.MakeType(depth, 1), Scalar.All(0));
        (nint pixels, int size, int count) = (image.Data, image.ElemSize(), (int)image.Total());
        using var stop = new CancellationTokenSource();
        var camera = new Thread(() =>
        {
            for (uint bits = 1; !stop.IsCancellationRequested; bits = (bits * 1664525) + 1013904223)
            {
                ((byte*)pixels)[(bits >> 8) % count * size] = (byte)((bits >> 20) % 3);
            }
        });
        camera.Start();
        try
        {
            var clock = Stopwatch.StartNew();
            for (int call = 0; call < 200 || clock.ElapsedMilliseconds < RunLength.Share(300); call++)
            {
                labeler.Label(image, Orders[call % 2] with { MultiValued = true }, result);
                int[] areas = new int[result.Count];
                Array.ForEach(result.Labels.Ints(), label => areas[label]++);
                Assert.That(result.Stats.Ints().Where((_, i) => i % 5 == 4).SequenceEqual(areas));
            }
        }
        finally
        {
            stop.Cancel();
            camera.Join();
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>
/// What no labeler can avoid: reading each pixel and writing each label, on the threads that the library would use.
/// </summary>
internal static unsafe class Floor
{
    private const double NanosecondsPerPixel = 0.1;

    /// <summary>Races the calls and each way to do that. Returns the calls' medians, then the best floor's.</summary>
    /// <param name="mask">Continuous bytes, of any number of dimensions.</param>
    /// <param name="calls">What is raced.</param>
    public static double[] RaceWith(Mat mask, params Action[] calls)
    {
        using var labels = new Mat();
        mask.ConvertTo(labels, MatType.CV_32S);
        long blocks = mask.Total() / 64;
        int threads = ThreadCount.For(64 * blocks * NanosecondsPerPixel, Cv2.GetNumThreads());
        var cached = new Pass(mask.DataPointer, labels.DataPointer, blocks, ThreadCount.Items(threads));
        Pass[] passes = Avx.IsSupported && blocks > 1 << 13 ? [cached, cached with { Streams = true }] : [cached];
        double[] times = Race.Medians(
            [.. calls, .. passes.Select(pass => (Action)(() => WorkerTeam.For(pass.Items, threads, pass)))]);
        GC.KeepAlive(mask);
        return [.. times[..calls.Length], times[calls.Length..].Min()];
    }

    /// <summary>OpenCV aligns a Mat's memory to 64 bytes.</summary>
    private readonly struct Pass(byte* pixels, byte* labels, long blocks, int items) : IParallelBody
    {
        public int Items => items;

        public bool Streams { get; init; }

        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            byte* from = pixels + (blocks * index / items * 64), end = pixels + (blocks * (index + 1) / items * 64);
            for (byte* to = labels + (4 * (from - pixels)); from < end; from += 64)
            {
                Prefetch.Line(from + 4096);
                Vector256<byte> any = Vector256.Load(from) | Vector256.Load(from + 32);
                for (byte* stop = to + 256; to < stop; to += 64)
                {
                    if (Streams)
                    {
                        any.StoreAlignedNonTemporal(to);
                        any.StoreAlignedNonTemporal(to + 32);
                    }
                    else
                    {
                        Prefetch.Line(to + 4096);
                        any.Store(to);
                        any.Store(to + 32);
                    }
                }
            }
        }
    }
}

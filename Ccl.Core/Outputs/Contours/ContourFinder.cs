using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// Finds the contours of a mask. Threads trace it band by band, one thread orders the contours, and threads hand them
/// over batch by batch. It serves one call at a time.
/// </summary>
internal sealed unsafe class ContourFinder(BufferSet buffers, ScanSettings settings)
{
    private readonly ContourOrder order = new(buffers);
    private readonly PerThread<BandTracer> tracers = new(() => new BandTracer(buffers, settings.VectorBits));
    private readonly PerThread<BatchWriter> writers = new(() => new BatchWriter(buffers));
    private readonly List<ContourBand> bands = [];

    // Guesses at the next mask, from the last.
    private double edgesPerPixel = 1.0 / ScanSettings.PixelsPerEdge;
    private bool hasFewCorners;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ContourCall* call, IEndpoint caller)
    {
        double pixels = (double)call->Width * call->Height, guess = pixels * edgesPerPixel;
        int threads = Threads(pixels + (guess * ScanSettings.PixelsPerEdge), call->MaxThreads);
        bool skipsMost = hasFewCorners && call->Nesting == Nesting.Outermost;
        ReadOnlySpan<ContourBand> used =
            Open(pixels > 0 ? settings.Bands(call->Width, call->Height, guess, threads, skipsMost) : 0);
        tracers.Prepare(Math.Min(threads, used.Length));
        WorkerTeam.For(used.Length, threads, new Tracing(call, tracers, bands, used.Length));

        long edges = 0;
        foreach (ContourBand band in used)
        {
            edges += band.EdgeCount;
        }

        edgesPerPixel = edges / Math.Max(pixels, 1);
        order.Arrange(used, call->Nesting);
        hasFewCorners = order.Corners < edges / 4;
        HandOver(call, caller, points: call->EveryPixel ? 4 * edges : order.Corners, isTeamAwake: threads > 1);
    }

    private int Threads(double pixels, int maxThreads) =>
        ThreadCount.For(pixels * settings.NanosecondsPerPixel, maxThreads);

    private ReadOnlySpan<ContourBand> Open(int count)
    {
        while (bands.Count < count)
        {
            bands.Add(new ContourBand(buffers));
        }

        ReadOnlySpan<ContourBand> used = CollectionsMarshal.AsSpan(bands)[..count];
        foreach (ContourBand band in used)
        {
            band.SidesTraced = 0;
        }

        return used;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HandOver(ContourCall* call, IEndpoint caller, long points, bool isTeamAwake)
    {
        int count = order.Count;
        caller.Call(Verb.OpenContours, &count, null);

        // Workers that have just traced are still spinning, so far less work is worth sharing.
        double work = ((double)points * ScanSettings.PixelsPerPoint) + ((double)count * ScanSettings.PixelsPerContour);
        int threads = Math.Min(Threads(isTeamAwake ? 8 * work : work, call->MaxThreads), count);
        int shares = threads == 0 ? 0 : Math.Min(ThreadCount.Items(threads), count);
        writers.Prepare(threads);
        WorkerTeam.For(shares, threads, new Writing(call, order, writers, caller, shares));
    }

    /// <summary>The second band to be traced beside a seam stitches it.</summary>
    private readonly struct Tracing(
        ContourCall* call, PerThread<BandTracer> tracers, List<ContourBand> bands, int count) : IParallelBody
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int index)
        {
            using PerThread<BandTracer>.Slot tracer = tracers.Borrow(index, count);
            tracer.Value.Trace(*call, Top(index), Top(index + 1), bands[index]);
            for (int below = Math.Max(index, 1); below <= index + 1 && below < count; below++)
            {
                if (Interlocked.Increment(ref bands[below].SidesTraced) == 2)
                {
                    tracer.Value.Stitch(bands[below - 1], bands[below]);
                }
            }
        }

        private int Top(int band) => (int)((long)call->Height * band / count);
    }

    /// <summary>Shares go up the order, and so down the mask, as the bands did.</summary>
    private readonly struct Writing(
        ContourCall* call, ContourOrder order, PerThread<BatchWriter> writers, IEndpoint caller, int count)
            : IParallelBody
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int index)
        {
            using PerThread<BatchWriter>.Slot writer = writers.Borrow(index, count);
            writer.Value.Write(*call, order, First(count - 1 - index), First(count - index), caller);
        }

        private int First(int share) => (int)((long)order.Count * share / count);
    }
}

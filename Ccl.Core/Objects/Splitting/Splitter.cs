using System.Numerics;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// Splits components by a watershed of their distance map. It works on bands of the image, and not on the components'
/// boxes, so the cost is the same for one huge component as for many. Serves one call at a time.
/// </summary>
internal sealed unsafe class Splitter(BufferSet buffers, BandLayout layout)
{
    // A pixel costs about this many times what it costs to label, so smaller images are worth more threads.
    private const int Effort = 16;

    // Up to here, twice the square of the image's diagonal fits 32 bits.
    private const int ShortDiagonal = 32_000;

    private readonly RunList runs = new(buffers);
    private readonly PieceTables tables = new(buffers);
    private readonly NativeBuffer<byte> heights = buffers.Native<byte>();
    private readonly NativeBuffer<byte> links = buffers.Native<byte>();
    private readonly NativeBuffer<bool> isSplit = buffers.Native<bool>();
    private readonly List<SplitBand> bands = [];
    private readonly List<Flood> floods = [];
    private readonly LabeledRuns pieces =
        new(buffers, layout with { PixelsPerThread = Math.Max(1, layout.PixelsPerThread / Effort) });

    private enum Pass
    {
        CountDown,
        Transform,
        Link,
        Flood,
        Cut,
    }

    private ReadOnlySpan<SplitBand> Bands => CollectionsMarshal.AsSpan(bands)[..pieces.Bands.Length];

    /// <summary>Returns the pieces, measured as the request asks. The components need only have been labeled.</summary>
    public LabeledRuns Split(LabeledRuns components, in LabelRequest request, double depth)
    {
        runs.Read(components, request);
        Cut(request);
        NativeMemory.Clear(isSplit.Reserve(runs.ComponentCount), (nuint)runs.ComponentCount);
        long numbers = request.PixelCount == 0 ? 0
            : double.Hypot(request.Width, request.Height) <= ShortDiagonal ? FindPieces<int>(request, depth)
            : FindPieces<long>(request, depth);
        pieces.CountRuns(request.PixelCount);
        tables.Fill(pieces, numbers, request);
        return pieces;
    }

    private void Cut(in LabelRequest request)
    {
        pieces.Cut(request, RunForm.Rows, sharesTable: false);
        for (int i = 0; i < pieces.Bands.Length; i++)
        {
            if (i == bands.Count)
            {
                bands.Add(new SplitBand(buffers));
            }

            (bands[i].Top, bands[i].Bottom) = (pieces.Bands[i].Top, pieces.Bands[i].Bottom);
        }

        while (floods.Count < pieces.Threads)
        {
            floods.Add(new Flood(buffers));
        }
    }

    /// <summary>Returns how many numbers the components and the pieces have taken.</summary>
    private long FindPieces<T>(in LabelRequest request, double depth)
        where T : unmanaged, IBinaryInteger<T>
    {
        var relief = new Relief<T>(heights, links, request.Width, request.Height);
        var step = new Step<T>(this, relief, request.Adjacency, request.MultiValued, depth, Pass.CountDown);
        int count = pieces.Bands.Length, threads = pieces.Threads;
        WorkerTeam.For(count, threads, step);
        ColumnDistances<T>.CrossSeams(relief, Bands);
        WorkerTeam.For(count, threads, step with { Pass = Pass.Transform });
        WorkerTeam.For(count, threads, step with { Pass = Pass.Link });
        WorkerTeam.For(threads, threads, step with { Pass = Pass.Flood });
        long numbers = runs.ComponentCount;
        for (int i = 0; i < threads; i++)
        {
            numbers = floods[i].NumberPieces(relief, numbers);
        }

        WorkerTeam.For(count, threads, step with { Pass = Pass.Cut });
        return numbers;
    }

    private readonly record struct Step<T>(
        Splitter Owner, Relief<T> Relief, Adjacency Adjacency, bool MultiValued, double Depth, Pass Pass)
            : IParallelBody
        where T : unmanaged, IBinaryInteger<T>
    {
        public void Run(int index)
        {
            switch (Pass)
            {
                case Pass.CountDown:
                    ColumnDistances<T>.CountDown(Relief, Owner.runs, Owner.bands[index], MultiValued);
                    break;
                case Pass.Transform:
                    RowDistances<T>.Transform(Relief, Owner.runs, Owner.bands[index]);
                    break;
                case Pass.Link when Adjacency == Adjacency.Four:
                    Ascent<T, FourRule>.Link(Relief, Owner.runs, Owner.bands[index], MultiValued);
                    break;
                case Pass.Link:
                    Ascent<T, EightRule>.Link(Relief, Owner.runs, Owner.bands[index], MultiValued);
                    break;
                case Pass.Flood:
                    Owner.floods[index].Gather(Owner.Bands, index, Owner.pieces.Threads);
                    Owner.floods[index].Run(Relief, Depth, Owner.isSplit.Items);
                    break;
                default:
                    PieceCutter<T>.Cut(Relief, Owner.runs, Owner.isSplit.Items, Owner.pieces.Bands[index]);
                    break;
            }
        }
    }
}

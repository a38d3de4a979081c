using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Cpu;
using Ccl.Core.Outputs;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Outputs.Selecting;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Masks.Holes;

/// <summary>
/// The end of stage 1: fills holes. They are the background's own components, so this labels the background first,
/// on the CPU whatever the device, which spares a GPU a second round trip.
/// </summary>
internal sealed unsafe class HoleFiller(BufferSet buffers, BandLayout layout, int vectorBits)
{
    private readonly NativeBuffer<ulong> bits = buffers.Native<ulong>();
    private readonly ValueHoles values = SimdWidth.Specialise(vectorBits, new ValueHoles.Factory(buffers));
    private readonly RegionStore holes = new(buffers);
    private readonly RegionCollector collector = new(buffers);
    private readonly LabeledRuns runs = new(buffers, layout);
    private readonly CpuBackend cpu = CpuBackend.Create(buffers, vectorBits);
    private Action<int>? fillBand;
    private LabelRequest gaps;
    private Plane filled;

    public LabelRequest Fill(in LabelRequest request)
    {
        nint words = RowBits.WordCount(request.Width);
        filled = new Plane(bits.Reserve((long)words * request.Height), words * sizeof(ulong), sizeof(ulong));
        if (request.MultiValued)
        {
            values.PackLabeled(request, filled);
        }

        // Holes take the other connectivity, or they would leak between diagonal pixels.
        gaps = new LabelRequest
        {
            Image = request.MultiValued ? filled : request.Image,
            Inverted = true,
            Width = request.Width,
            Height = request.Height,
            Adjacency = request.Adjacency == Adjacency.Four ? Adjacency.EightByBlocks : Adjacency.Four,
            MaxThreads = request.MaxThreads,
            WantsRegions = true,
            Selection = new Selection(MinArea: 0, request.MaxHoleArea, ExcludeBorder: true),
        };
        cpu.Label(gaps, runs);
        Selector.ApplyLimits(runs, gaps);
        int count = TableWriter.CountLabels(runs.Tables);
        TableWriter.Write(runs, gaps, default, count, holes);
        if (request.MultiValued)
        {
            collector.Collect(runs, gaps, count - 1, holes);
            return request with { Image = values.Fill(request, holes.Regions, reach: gaps.Adjacency == Adjacency.Four ? 0 : 1) };
        }

        WorkerTeam.For(runs.Bands.Length, runs.Threads, fillBand ??= FillBand);
        return request with { Image = filled };
    }

    /// <summary>Writes the mask that has every pixel but those of the gaps that are not holes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBand(int index)
    {
        RunBand band = runs.Bands[index];
        int* labels = runs.TableOf(index).Labels;
        int words = RowBits.WordCount(gaps.Width);
        EdgeWord* line = band.Words;
        int* lineNodes = band.Nodes - 1;
        for (int y = band.Top; y < band.Bottom; y++)
        {
            int lineY = gaps.Pairs ? y & ~1 : y;
            ulong* row = (ulong*)filled.Row(y);
            EdgeWord* word = line;
            int* nodes = lineNodes;
            ulong fill = ulong.MaxValue;

            // All ones while the run that was last begun is a hole.
            ulong isHole = 0;
            for (int i = 0; i < words; i++)
            {
                if (word->Y != lineY || word->Index != i)
                {
                    row[i] = fill;
                    continue;
                }

                ulong inHoles = isHole;
                for (ulong starts = word->Starts; starts != 0; starts &= starts - 1)
                {
                    ulong next = (ulong)((long)-labels[*++nodes] >> 63);
                    inHoles ^= (isHole ^ next) << BitOperations.TrailingZeroCount(starts);
                    isHole = next;
                }

                row[i] = ~(&word++->Upper)[y - lineY] | inHoles;
                fill = (ulong)((long)row[i] >> 63);
            }

            if (!gaps.Pairs || y != lineY)
            {
                line = word;
                lineNodes = nodes;
            }
        }
    }
}

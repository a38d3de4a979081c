using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Cpu;
using Ccl.Core.Labeling.Volumes;
using Ccl.Core.Outputs;
using Ccl.Core.Outputs.Regions;
using Ccl.Core.Outputs.Selecting;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Masks.Holes;

/// <summary>
/// The end of stage 1: fills the holes of an image or a volume. They are the background's own components, so this
/// labels the background first, on the CPU whatever the device, which spares a GPU a second round trip.
/// </summary>
internal sealed unsafe class HoleFiller(BufferSet buffers, BandLayout layout, int vectorBits)
{
    private readonly NativeBuffer<ulong> bits = buffers.Native<ulong>();
    private readonly ValueHoles values = SimdWidth.Specialise(vectorBits, new ValueHoles.Factory(buffers));
    private readonly RegionStore holes = new(buffers);
    private readonly RegionCollector collector = new(buffers);
    private readonly LabeledRuns runs = new(buffers, layout);
    private CpuBackend? images;
    private CpuVolumeBackend? volumes;

    public LabelRequest Fill(in LabelRequest request)
    {
        nint words = RowBits.WordCount(request.Width);
        var mask = new Plane(bits.Reserve((long)words * request.Height), words * sizeof(ulong), sizeof(ulong));
        if (request.MultiValued)
        {
            values.PackLabeled(request, mask);
        }

        LabelRequest gaps = BackgroundOf(request.MultiValued ? request.WithImage(mask) : request);
        int count = FindHoles(gaps);
        if (request.MultiValued)
        {
            collector.Collect(runs, gaps, count, holes);
            Plane filled = values.Fill(request, holes.Regions, diagonals: gaps.Adjacency != Adjacency.Four);
            return filled.IsPresent ? request.WithImage(filled) : request;
        }

        WorkerTeam.For(runs.Bands.Length, runs.Threads, new FillBand(runs, mask, words, gaps.Pairs));
        return request.WithImage(mask);
    }

    /// <summary>Holes take the other connectivity, or they would leak between diagonal pixels.</summary>
    private static LabelRequest BackgroundOf(in LabelRequest request)
    {
        bool diagonals = request.Adjacency == Adjacency.Four, isVolume = request.Stack.IsPresent;
        VoxelConnectivity other = diagonals ? VoxelConnectivity.Connectivity26 : VoxelConnectivity.Connectivity6;
        return new LabelRequest
        {
            Image = request.Image,
            Inverted = true,
            Width = request.Width,
            Height = request.Height,
            Stack = isVolume ? request.Stack with { Connectivity = other } : default,
            Adjacency = !diagonals ? Adjacency.Four : isVolume ? Adjacency.Eight : Adjacency.EightByBlocks,
            MaxThreads = request.MaxThreads,
            WantsRegions = true,
            Selection = new Selection(MinArea: 0, request.MaxHoleArea, ExcludeBorder: true),
        };
    }

    /// <summary>Labels the background, and numbers the gaps that are holes. Returns how many there are.</summary>
    private int FindHoles(in LabelRequest gaps)
    {
        if (gaps.Stack.IsPresent)
        {
            (volumes ??= CpuVolumeBackend.Create(buffers, runs, vectorBits)).Label(gaps);
            volumes.Measure(gaps);
        }
        else
        {
            (images ??= CpuBackend.Create(buffers, vectorBits)).Label(gaps, runs);
        }

        Selector.ApplyLimits(runs, gaps);
        int count = TableWriter.CountLabels(runs.Tables);
        TableWriter.Write(runs, gaps, default, count, holes);
        return count - 1;
    }

    /// <summary>Writes the mask that has every pixel but those of the gaps that are not holes.</summary>
    private readonly struct FillBand(LabeledRuns gaps, Plane filled, nint words, bool pairs) : IParallelBody
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            RunBand band = gaps.Bands[index];
            int* labels = gaps.TableOf(index).Labels;
            EdgeWord* line = band.Words;
            int* lineNodes = band.Nodes - 1;
            for (int y = band.Top; y < band.Bottom; y++)
            {
                int lineY = pairs ? y & ~1 : y;
                ulong* row = (ulong*)filled.Row(y);
                EdgeWord* word = line;
                int* nodes = lineNodes;
                ulong fill = ulong.MaxValue;

                // All ones while the run that was last begun is a hole.
                ulong isHole = 0;
                for (nint i = 0, count = words; i < count; i++)
                {
                    if (word->Y != lineY || word->Index != i)
                    {
                        row[i] = fill;
                        continue;
                    }

                    ulong inHoles = isHole;
                    for (ulong starts = word->Starts; starts != 0; starts &= starts - 1)
                    {
                        Bounds.Index(nodes + 1 - band.Nodes, band.NodeCount);
                        ulong next = (ulong)((long)-labels[*++nodes] >> 63);
                        inHoles ^= (isHole ^ next) << BitOperations.TrailingZeroCount(starts);
                        isHole = next;
                    }

                    row[i] = ~(&word++->Upper)[y - lineY] | inHoles;
                    fill = (ulong)((long)row[i] >> 63);
                }

                if (!pairs || y != lineY)
                {
                    line = word;
                    lineNodes = nodes;
                }
            }
        }
    }
}

using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Volumes;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Pipeline;

/// <summary>The host's part of a call on a volume. Serves one call at a time.</summary>
internal abstract unsafe class VolumeStages
{
    private readonly LabeledRuns runs;
    private readonly VolumeMeasurer measurer;
    private readonly Action<int> cutSlab;
    private LabelRequest request;

    private VolumeStages(BufferSet buffers, LabeledRuns runs, int vectorBits)
    {
        this.runs = runs;
        Slabs = new SlabSet(buffers, runs, vectorBits);
        measurer = new VolumeMeasurer(buffers, Slabs);
        cutSlab = CutSlab;
    }

    private SlabSet Slabs { get; }

    public static VolumeStages Create(BufferSet buffers, LabeledRuns runs, int vectorBits) =>
        SimdWidth.Specialise(vectorBits, new Factory(buffers, runs, vectorBits));

    /// <summary>Starts a call. Stage 1 is left to the back end, since the CPU's does it slice by slice.</summary>
    public void Prepare(in LabelRequest volume)
    {
        request = volume;
        Slabs.Cut(request);
    }

    /// <summary>Stage 1 for a GPU.</summary>
    public void FindRuns()
    {
        WorkerTeam.For(Slabs.Count, Slabs.Threads, cutSlab);
        Slabs.CountRuns(request.PixelCount);
    }

    /// <summary>Stages 1 and 2 on the CPU.</summary>
    public abstract void LabelOnCpu();

    /// <summary>Stage 3: measures the runs, and leaves selecting, numbering and painting to the stage that does so for images.</summary>
    public int Deliver(OutputStage output, ILabelSink sink)
    {
        foreach (ComponentTable table in runs.Tables)
        {
            table.Reset(table.Count, request);
            if (request.NeedsSums)
            {
                measurer.Measure(table, request);
            }
        }

        if (request.Selection is { ExcludeBorder: true })
        {
            DropFrontAndBack();
        }

        int count = output.Deliver(runs, request, sink);
        if (request.WantsStats)
        {
            Publish(new Span<VolumeRow>(sink.OpenTable(MeasureKinds.Voxels, count - 1, sizeof(VolumeRow)), count - 1));
        }

        return count;
    }

    protected abstract void CutSlab(int index);

    /// <summary>Drops the components in the first and last slices, which a selection that knows only rows and columns cannot see.</summary>
    private void DropFrontAndBack()
    {
        // A single slice is an image, all of which would otherwise be border.
        int depth = request.Stack.Depth;
        foreach (ComponentTable table in runs.Tables)
        {
            for (int i = 0; depth > 1 && i < table.Count; i++)
            {
                if (table.Labels[i] >= ComponentTable.Kept && (measurer.Depths[i].Front == 0 || measurer.Depths[i].Back == depth))
                {
                    table.Drop(i);
                }
            }
        }
    }

    /// <summary>Once the table is numbered, writes the row of label i + 1 to item i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Publish(Span<VolumeRow> rows)
    {
        foreach (ComponentTable table in runs.Tables)
        {
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] > ComponentTable.Dropped)
                {
                    ref ComponentSums flat = ref table.Sums[i];
                    rows[table.Labels[i] - 1] = new VolumeRow
                    {
                        Left = flat.Left,
                        Top = flat.Top,
                        Front = measurer.Depths[i].Front,
                        Right = flat.Right,
                        Bottom = flat.Bottom,
                        Back = measurer.Depths[i].Back,
                        Volume = flat.Area,
                        Value = table.Values == null ? 0 : table.Values[i],
                        SumX = flat.SumX,
                        SumY = flat.SumY,
                        SumZ = measurer.Depths[i].SumZ,
                    };
                }
            }
        }
    }

    private sealed class Specialised<TSimd> : VolumeStages
        where TSimd : struct, ISimd
    {
        private readonly CpuVolumeBackend<TSimd> cpu;

        public Specialised(BufferSet buffers, LabeledRuns runs, int vectorBits)
            : base(buffers, runs, vectorBits) => cpu = new CpuVolumeBackend<TSimd>(buffers, Slabs);

        public override void LabelOnCpu()
        {
            int count = cpu.Label(request);
            foreach (ComponentTable table in runs.Tables)
            {
                table.Reset(count, request.RunLabelsOnly);
            }
        }

        protected override void CutSlab(int index)
        {
            Slab slab = Slabs[index];
            for (int z = slab.Front; z < slab.Back; z++)
            {
                RunCutter<TSimd>.CutSlice(slab, z, request);
            }
        }
    }

    private sealed class Factory(BufferSet buffers, LabeledRuns runs, int vectorBits) : ISimdFactory<VolumeStages>
    {
        public VolumeStages Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers, runs, vectorBits);
    }
}

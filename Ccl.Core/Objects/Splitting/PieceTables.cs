using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// Makes pieces into components: gives each band a table of its own, measures it, and joins the tables.
/// </summary>
internal sealed unsafe class PieceTables(BufferSet buffers)
{
    private readonly NativeBuffer<Sighting> sightings = buffers.Native<Sighting>();
    private readonly NativeBuffer<(Entry Later, Entry First)> repeats = buffers.Native<(Entry, Entry)>();
    private readonly NativeBuffer<int> counts = buffers.Native<int>();

    /// <summary>The runs' nodes are unsigned numbers below <paramref name="numbers"/>, one for each piece.</summary>
    public void Fill(LabeledRuns pieces, long numbers, in LabelRequest request)
    {
        nint repeatCount = Enter(pieces.Bands, numbers);
        WorkerTeam.For(pieces.Bands.Length, pieces.Threads, new MeasureBand(pieces, counts.Items, request));
        for (nint i = 0; i < repeatCount; i++)
        {
            (Entry later, Entry first) = repeats.Items[i];
            pieces.Merge(later.Table, later.Index, first.Table, first.Index);
        }
    }

    /// <summary>
    /// Replaces each node by an index in its band's table. Returns how many repeat an earlier band's.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private nint Enter(ReadOnlySpan<RunBand> bands, long numbers)
    {
        Sighting* all = sightings.Reserve(numbers);
        NativeMemory.Fill(all, (nuint)numbers * (nuint)sizeof(Sighting), byte.MaxValue);
        counts.Reserve(bands.Length);
        nint repeatCount = 0;
        for (int band = 0; band < bands.Length; band++)
        {
            int count = 0;
            for (int* node = bands[band].Nodes, end = node + bands[band].NodeCount; node < end; node++)
            {
                Bounds.Index((uint)*node, numbers);
                Sighting* seen = all + (uint)*node;
                if (seen->Last.Table != band)
                {
                    seen->Last = new Entry(band, count++);
                    if (seen->First.Table < 0)
                    {
                        seen->First = seen->Last;
                    }
                    else
                    {
                        repeats.Reserve(repeatCount + 1L)[repeatCount++] = (seen->Last, seen->First);
                    }
                }

                *node = seen->Last.Index;
            }

            counts.Items[band] = count;
        }

        return repeatCount;
    }

    private readonly record struct Entry(int Table, int Index);

    /// <summary>A piece's first and latest entries, in table -1 until it has been seen.</summary>
    private struct Sighting
    {
        public Entry First;
        public Entry Last;
    }

    private readonly struct MeasureBand(LabeledRuns pieces, int* counts, LabelRequest request) : IParallelBody
    {
        public void Run(int index)
        {
            RunBand band = pieces.Bands[index];
            ComponentTable table = pieces.Tables[index];
            table.Reset(counts[index], request);
            if (request.NeedsSums)
            {
                // The runs abut, as those of several values do.
                BandMeasurer.Measure(band, table, request with { MultiValued = true });
                GapBox.Find(band, request.Width, pairs: false);
            }
        }
    }
}

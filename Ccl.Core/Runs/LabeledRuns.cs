using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>What a back end gives: each run's component, and each component's sums, in OpenCV's order.</summary>
internal sealed unsafe class LabeledRuns(BufferSet buffers, BandLayout layout)
{
    // Fewer entries than this are visited sooner than another thread can be told to.
    private const int FewestSharedEntries = 4096;

    private readonly NativeBuffer<Alias> aliases = buffers.Native<Alias>();
    private RunBand[] bands = [];
    private ComponentTable[] tables = [];
    private int bandCount;
    private int tableCount;
    private int aliasCount;
    private double runsPerPixel;

    public ReadOnlySpan<RunBand> Bands => new(bands, 0, bandCount);

    /// <summary>One for each band, or one for all.</summary>
    public ReadOnlySpan<ComponentTable> Tables => new(tables, 0, tableCount);

    /// <summary>How many threads the bands are worth.</summary>
    public int Threads { get; private set; }

    /// <summary>How many threads a pass over the tables is worth.</summary>
    public int TableThreads
    {
        get
        {
            long entries = 0;
            for (int i = 0; i < tableCount; i++)
            {
                entries += tables[i].Count;
            }

            return entries < FewestSharedEntries ? 1 : Threads;
        }
    }

    public RunForm Form { get; private set; }

    public long RunCount { get; private set; }

    public ComponentTable TableOf(int band) => tables[tableCount == 1 ? 0 : band];

    /// <summary>Starts over, with the image cut into empty bands.</summary>
    public void Cut(in LabelRequest request, RunForm form, bool sharesTable)
    {
        Form = form;
        Threads = layout.Threads(request, runsPerPixel);
        long rows =
            form == RunForm.Rows ? layout.RowsPerBand(request.Width, request.Height, Threads) : request.Height;
        if (request.Stack.IsPresent && request.PixelCount != 0)
        {
            rows = BandLayout.SlicesPerBand(request.Stack.Depth, Threads) * (long)request.Stack.Height;
        }

        bandCount = request.PixelCount == 0 ? 0
            : rows >= request.Height ? 1
            : (int)((request.Height + rows - 1) / rows);
        tableCount = sharesTable ? Math.Min(bandCount, 1) : bandCount;
        aliasCount = 0;
        if (bandCount > bands.Length)
        {
            Grow();
        }

        for (int i = 0; i < bandCount; i++)
        {
            bands[i].Top = (int)(i * rows);
            bands[i].Bottom = (int)Math.Min((i + 1) * rows, request.Height);
            bands[i].Seam.SidesDone = 0;
        }
    }

    /// <summary>Once the bands are full, counts their runs, which is also the guess for the next image.</summary>
    public void CountRuns(long pixelCount)
    {
        RunCount = 0;
        for (int i = 0; i < bandCount; i++)
        {
            RunCount += bands[i].NodeCount;
        }

        runsPerPixel = RunCount / (pixelCount + 1.0);
    }

    /// <summary>Folds an entry into that of the same component in an earlier place.</summary>
    public void Merge(int table, int index, int firstTable, int firstIndex)
    {
        tables[firstTable].Absorb(firstIndex, tables[table], index);
        aliases.Reserve(aliasCount + 1L)[aliasCount++] =
            new Alias(tables[table].Labels + index, tables[firstTable].Labels + firstIndex);
    }

    /// <summary>Once the tables are numbered, hands each merged entry its component's label.</summary>
    public void ShareLabels()
    {
        // From the last, because an entry that took others in may itself have been merged since.
        for (int i = aliasCount - 1; i >= 0; i--)
        {
            Alias* alias = aliases.Items + i;
            *alias->Label = *alias->FirstLabel;
        }
    }

    /// <summary>Undoes <see cref="ShareLabels"/>, so that each component counts once again.</summary>
    public void UnshareLabels()
    {
        for (Alias* alias = aliases.Items, end = alias + aliasCount; alias < end; alias++)
        {
            *alias->Label = ComponentTable.Merged;
        }
    }

    private void Grow()
    {
        int old = bands.Length;
        Array.Resize(ref bands, bandCount);
        Array.Resize(ref tables, bandCount);
        for (int i = old; i < bandCount; i++)
        {
            bands[i] = new RunBand(buffers);
            tables[i] = new ComponentTable(buffers);
        }
    }

    private readonly struct Alias(int* label, int* firstLabel)
    {
        public readonly int* Label = label;
        public readonly int* FirstLabel = firstLabel;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>All the edges of a mask, linked into closed loops. Threads share the work, a band of rows at a time.</summary>
internal sealed unsafe class EdgeMap
{
    // A run costs about as much to link as this many pixels cost to scan.
    private const int PixelsPerRun = 128;

    private readonly BufferSet buffers;
    private readonly ScanSettings settings;
    private readonly NativeBuffer<Edge> edges;
    private readonly NativeBuffer<int> rowStarts;
    private readonly List<EdgeScanner> scanners = [];
    private readonly List<int> bandStarts = [];
    private readonly Action<int> scanBand;
    private readonly Action<int> linkBand;
    private Plane mask;
    private int width;
    private int bands;

    public EdgeMap(BufferSet buffers, ScanSettings settings)
    {
        this.buffers = buffers;
        this.settings = settings;
        edges = buffers.Native<Edge>();
        rowStarts = buffers.Native<int>();
        scanBand = ScanBand;
        linkBand = LinkBand;
    }

    /// <summary>The mask's rows, between two empty ones.</summary>
    public Edge* Edges => edges.Items;

    /// <summary>The index of each row's first edge, and of the empty row below the last.</summary>
    public int* RowStarts => rowStarts.Items;

    public int Height { get; private set; }

    public long RunCount => (RowStarts[Height] / 2) - (Height + 1L);

    /// <summary>Reads a mask of one byte a pixel that is not empty.</summary>
    /// <exception cref="InsufficientMemoryException">The edges cannot be numbered in 32 bits.</exception>
    public void Build(Plane image, int columns, int rows, int maxThreads)
    {
        mask = image;
        width = columns;
        Height = rows;
        int threads = Threads((long)columns * rows, maxThreads);
        bands = threads == 1 ? 1 : (int)Math.Min((long)threads * BandLayout.BandsPerThread, rows);
        while (scanners.Count < bands)
        {
            scanners.Add(EdgeScanner.Create(buffers, settings.VectorBits));
        }

        rowStarts.Reserve(rows + 1L);
        WorkerTeam.For(bands, threads, scanBand);
        PlaceBands();
        WorkerTeam.For(bands, Threads(RunCount * PixelsPerRun, maxThreads), linkBand);

        EdgeLinker.LinkRows(Edges, 0, RowStarts[0], RowStarts[1]);
        for (int band = 1; band < bands; band++)
        {
            int* row = RowStarts + Top(band);
            EdgeLinker.LinkRows(Edges, row[-1], row[0], row[1]);
        }

        EdgeLinker.LinkRows(Edges, RowStarts[rows - 1], RowStarts[rows], RowStarts[rows] + 2);
    }

    private int Threads(long pixels, int maxThreads) => (int)Math.Clamp(pixels / settings.PixelsPerThread, 1, maxThreads);

    private int Top(int band) => (int)((long)Height * band / bands);

    private void ScanBand(int band) => scanners[band].Scan(mask, width, Top(band), Top(band + 1), RowStarts);

    private void PlaceBands()
    {
        long count = 2;
        bandStarts.Clear();
        for (int band = 0; band < bands; band++)
        {
            bandStarts.Add((int)count);
            count += scanners[band].Count;
        }

        if (count + 2 > int.MaxValue)
        {
            throw new InsufficientMemoryException("The mask has too many runs for its contours to be traced. Trace it in parts.");
        }

        Edge.CloseRow(edges.Reserve(count + 2), 0);
        Edge.CloseRow(Edges, (nint)count);
        RowStarts[Height] = (int)count;
    }

    /// <summary>Moves a band's edges to their place, and links each of its rows but the first to the one above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkBand(int band)
    {
        EdgeScanner scanner = scanners[band];
        int start = bandStarts[band], top = Top(band), bottom = Top(band + 1);
        int* rows = RowStarts;
        NativeMemory.Copy(scanner.Edges, Edges + start, (nuint)scanner.Count * (nuint)sizeof(Edge));
        for (int y = top; y < bottom; y++)
        {
            rows[y] += start;
        }

        for (int y = top + 1; y < bottom; y++)
        {
            EdgeLinker.LinkRows(Edges, rows[y - 1], rows[y], y + 1 < bottom ? rows[y + 1] : start + (nint)scanner.Count);
        }
    }
}

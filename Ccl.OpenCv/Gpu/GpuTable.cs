using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Gpu.Layout;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Gpu;

/// <summary>The table of measurements on the device. Its length is a guess from recent frames, because waiting for the count would stall the passes.</summary>
internal sealed unsafe class GpuTable(IGpuDevice device, BufferSet buffers)
{
    private const int FewestRows = 1024;

    private readonly StagedBuffer table = new(device, buffers);
    private int recentLabels;

    public int Rows { get; private set; }

    public IGpuBuffer Buffer => table.Current;

    public void Reserve(in LabelRequest request)
    {
        int rowLength = RowLength(request);
        long generous = BitOperations.RoundUpToPowerOf2((uint)Math.Max(FewestRows, recentLabels + (recentLabels / 2)));
        Rows = (int)Math.Min(Math.Min(generous, request.PixelCount + 1), device.Limits.MaxBufferLength / rowLength);
        table.Reserve((long)Rows * rowLength);
    }

    /// <summary>Learns a frame's label count, and returns whether the table was long enough.</summary>
    public bool Held(int labels, in LabelRequest request)
    {
        GpuBuffer.CheckFits(device, (long)labels * RowLength(request));
        recentLabels = Math.Max(labels, recentLabels - (recentLabels / 8));
        return labels <= Rows;
    }

    public void Measure(CommandList list, in Forest forest, IGpuBuffer bits, IGpuBuffer labels, bool shape = false, PackedImage? grey = null)
    {
        int rowLength = RowLength(shape, grey is not null), section = 0;
        list.Clear(Groups.ForItems(Rows * rowLength), Buffer, 0, Rows * rowLength);
        for (int kind = Columns.Stats; kind <= Columns.Intensity; kind++)
        {
            if (kind == Columns.Stats || (kind == Columns.Shape ? shape : grey is not null))
            {
                list.Measure(forest.WordTiles, bits, labels, grey?.Buffer ?? bits, Buffer, forest.Width, forest.Height, forest.StartsAt, forest.ColumnShift, forest.RowShift, kind, section, rowLength, Rows, grey?.Pitch ?? 0, grey?.Depth ?? 0);
                section += Columns.SectionLength;
            }
        }
    }

    public void Download(CommandList list, int labels, in LabelRequest request) => table.Download(list, labels * RowLength(request), Rows * RowLength(request));

    /// <summary>Decodes the downloaded rows into <paramref name="components"/>, which has been reset to their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ComponentTable components, in LabelRequest request)
    {
        int* row = table.Downloaded;
        if (row[Columns.Area] != 0)
        {
            components.Background = Stats(row, request.Width);
        }

        for (int i = 0, rowLength = RowLength(request); i < components.Count; i++)
        {
            int* section = row += rowLength;
            components.Sums[i] = Stats(section, request.Width);
            if (components.Values != null)
            {
                (int y, int x) = Math.DivRem(Columns.Ceiling - section[Columns.FirstPixel], request.Width);
                components.Values[i] = (uint)y < (uint)request.Height && x >= 0 ? request.Image.ValueAt(x, y) : throw GpuFaultException.Impossible();
            }

            if (components.Shapes != null)
            {
                section += Columns.SectionLength;
                components.Shapes[i] = new ShapeSums { XX = Wide(section, Columns.SumXX), XY = Wide(section, Columns.SumXY), YY = Wide(section, Columns.SumYY) };
            }

            if (components.Intensities != null)
            {
                components.Intensities[i] = Intensity(section + Columns.SectionLength);
            }
        }
    }

    private static int RowLength(in LabelRequest request) => RowLength(request.WantsShape, request.Intensity.IsPresent);

    private static int RowLength(bool shape, bool intensity) => Columns.SectionLength * (1 + (shape ? 1 : 0) + (intensity ? 1 : 0));

    private static ulong Wide(int* section, int column) => *(ulong*)(section + column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComponentSums Stats(int* section, int width) => new()
    {
        Left = Columns.Ceiling - section[Columns.Left],
        Top = (Columns.Ceiling - section[Columns.FirstPixel]) / width,
        NotRight = ~section[Columns.Right],
        NotBottom = ~section[Columns.Bottom],
        Area = section[Columns.Area],
        SumX = (long)Wide(section, Columns.SumX),
        SumY = (long)Wide(section, Columns.SumY),
    };

    private static IntensitySums Intensity(int* section) => new()
    {
        Min = Columns.Ceiling - section[Columns.Darkest],
        Max = section[Columns.Brightest],
        Total = (long)Wide(section, Columns.Total),
        WeightedX = Wide(section, Columns.WeightedX),
        WeightedY = Wide(section, Columns.WeightedY),
    };
}

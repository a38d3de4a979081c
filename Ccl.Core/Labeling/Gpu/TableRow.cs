using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Runs;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>Which of the <see cref="Columns"/> a request's rows have, and how to read them. The default is a row of nothing.</summary>
internal readonly unsafe struct TableRow
{
    private const int Highs = Columns.Sums;

    private readonly int? statsAt;
    private readonly int? shapeAt;
    private readonly int? intensityAt;

    public TableRow(in LabelRequest request)
    {
        if (request.NeedsSums)
        {
            IsWide = request.PixelCount * (Math.Max(request.Width, request.Height) - 1) / 2 > uint.MaxValue;
            statsAt = 0;
            Length = 1 + (IsWide ? Columns.SumY + Highs : Columns.Area);
        }

        if (request.WantsShape)
        {
            shapeAt = Length - Columns.SumXX;
            Length += Columns.SectionLength - Columns.SumXX;
        }

        if (request.Intensity.IsPresent)
        {
            intensityAt = Length - Columns.Darkest;
            Length += Columns.SectionLength - Columns.Darkest;
        }
    }

    public int Length { get; }

    /// <summary>Whether a sum of coordinates could pass 32 bits.</summary>
    public bool IsWide { get; }

    /// <summary>Where a section's column 0 would be, or null if the row lacks that section.</summary>
    public int? SectionAt(int kind) => kind == Columns.Stats ? statsAt : kind == Columns.Shape ? shapeAt : intensityAt;

    /// <summary>Decodes the rows of the components from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int* row, int first, int end, ComponentTable table, in LabelRequest request)
    {
        for (int i = first; i < end; i++, row += Length)
        {
            (int y, int x) = Math.DivRem(Columns.Ceiling - row[Columns.FirstPixel], request.Width);
            if ((uint)y >= (uint)request.Height || x < 0)
            {
                throw GpuFaultException.Impossible();
            }

            table.Sums[i] = Stats(row, y);
            if (table.Values != null)
            {
                table.Values[i] = request.Image.ValueAt(x, y);
            }

            if (shapeAt is int shape)
            {
                table.Column<ShapeSums>(MeasureKinds.Shape)[i] = Shape(row + shape);
            }

            if (intensityAt is int intensity)
            {
                table.Column<IntensitySums>(MeasureKinds.Intensity)[i] = Intensity(row + intensity);
            }
        }
    }

    private static ulong Wide(int* section, int column) => (uint)section[column] | ((ulong)section[column + Highs] << 32);

    private static ShapeSums Shape(int* section) => new()
    {
        XX = Wide(section, Columns.SumXX),
        XY = Wide(section, Columns.SumXY),
        YY = Wide(section, Columns.SumYY),
    };

    private static IntensitySums Intensity(int* section) => new()
    {
        Min = Columns.Ceiling - section[Columns.Darkest],
        Max = section[Columns.Brightest],
        Total = (long)Wide(section, Columns.Total),
        WeightedX = Wide(section, Columns.WeightedX),
        WeightedY = Wide(section, Columns.WeightedY),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComponentSums Stats(int* section, int top) => new()
    {
        Left = Columns.Ceiling - section[Columns.Left],
        Top = top,
        NotRight = ~section[Columns.Right],
        NotBottom = ~section[Columns.Bottom],
        Area = section[Columns.Area],
        SumX = IsWide ? (long)Wide(section, Columns.SumX) : (uint)section[Columns.SumX],
        SumY = IsWide ? (long)Wide(section, Columns.SumY) : (uint)section[Columns.SumY],
    };
}

using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu.Layout;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// Which of the <see cref="Columns"/> a request's rows have, and how to read them. The default is a row of nothing.
/// </summary>
internal readonly unsafe struct TableRow
{
    private const int Highs = Columns.Sums;

    private readonly int width;
    private readonly long pixelCount;
    private readonly int? statsAt;
    private readonly int? shapeAt;
    private readonly int? intensityAt;

    public TableRow(in LabelRequest request)
    {
        (width, pixelCount) = (request.Width, request.PixelCount);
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

    /// <summary>
    /// Decodes the rows of the components from <paramref name="first"/> up to <paramref name="end"/>.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void Read(int* rows, int first, int end, ComponentTable table, in Plane image)
    {
        Bounds.Assert(first >= 0 && end <= table.Count);
        ComponentSums* sums = table.Sums;
        int* values = table.Values, row = rows;
        int length = Length;
        double perRow = 1.0 / width;
        for (int i = first; i < end; i++, row += length)
        {
            int pixel = Columns.Ceiling - row[Columns.FirstPixel];
            if ((uint)pixel >= pixelCount)
            {
                throw GpuFaultException.Impossible();
            }

            // The half keeps the quotient far from a whole number, so rounding cannot change its floor.
            int y = (int)((pixel + 0.5) * perRow);
            ReadStats(row, y, sums + i);
            if (values != null)
            {
                values[i] = image.ValueAt(pixel - (y * width), y);
            }
        }

        if (shapeAt is int shape)
        {
            ShapeSums* shapes = table.Column<ShapeSums>(MeasureKinds.Shape);
            for (int i = first; i < end; i++, shape += length)
            {
                shapes[i] = Shape(rows + shape);
            }
        }

        if (intensityAt is int intensity)
        {
            IntensitySums* intensities = table.Column<IntensitySums>(MeasureKinds.Intensity);
            for (int i = first; i < end; i++, intensity += length)
            {
                intensities[i] = Intensity(rows + intensity);
            }
        }
    }

    private static ulong Wide(int* section, int column) =>
        (uint)section[column] | ((ulong)section[column + Highs] << 32);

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
    private void ReadStats(int* section, int top, ComponentSums* sums)
    {
        sums->Left = Columns.Ceiling - section[Columns.Left];
        sums->Top = top;
        sums->NotRight = ~section[Columns.Right];
        sums->NotBottom = ~section[Columns.Bottom];
        sums->Area = section[Columns.Area];
        sums->SumX = IsWide ? (long)Wide(section, Columns.SumX) : (uint)section[Columns.SumX];
        sums->SumY = IsWide ? (long)Wide(section, Columns.SumY) : (uint)section[Columns.SumY];
    }
}

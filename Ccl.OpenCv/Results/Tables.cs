using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Results;

/// <summary>A result's tables, in managed arrays that need no native OpenCV.</summary>
internal sealed unsafe class Tables
{
    private const int StatsColumns = LabelTargets.StatsColumns, CentroidColumns = LabelTargets.CentroidColumns;

    private int[] stats = [];
    private double[] centroids = [];

    // A table for each measure that has ever been asked for, as bytes in the widest items.
    private (MeasureKinds Kind, long[] Rows)[] measures = [];

    /// <summary>The number of components.</summary>
    public int Count { get; private set; }

    public MeasureKinds Measured { get; private set; }

    /// <summary>Whether the image or volume was multi-valued.</summary>
    public bool HasValues { get; private set; }

    public void Clear(bool hasValues)
    {
        HasValues = hasValues;
        Count = 0;
        Measured = MeasureKinds.None;
    }

    public ReadOnlySpan<int> StatsOf(int label) => stats.AsSpan(label * StatsColumns, StatsColumns);

    public Point2d CentroidOf(int label) =>
        new(centroids[label * CentroidColumns], centroids[(label * CentroidColumns) + 1]);

    /// <summary>
    /// The row of the component with label <paramref name="index"/> + 1, or null if it was not measured.
    /// </summary>
    public T? RowOf<T>(MeasureKinds kind, int index)
        where T : unmanaged
    {
        if ((Measured & kind) == 0)
        {
            return null;
        }

        // Checked against the array itself, which another thread may have replaced.
        long[] rows = measures[PlaceOf(kind)].Rows;
        long start = (long)index * sizeof(T);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            start + sizeof(T), rows.LongLength * sizeof(long), nameof(index));
        fixed (long* first = rows)
        {
            return Unsafe.ReadUnaligned<T>((byte*)first + start);
        }
    }

    /// <summary>Makes room for OpenCV's two tables.</summary>
    public LabelTargets Open(int labelCount, Holder holder)
    {
        const string Contents = "stats of this image";
        ReusableArray.Fit(ref stats, (long)labelCount * StatsColumns, Contents);
        ReusableArray.Fit(ref centroids, (long)labelCount * CentroidColumns, Contents);
        Count = labelCount - 1;
        return new LabelTargets
        {
            Stats = new Plane(holder.Pin(stats), StatsColumns * sizeof(int), sizeof(int)),
            Centroids = new Plane(holder.Pin(centroids), CentroidColumns * sizeof(double), sizeof(double)),
        };
    }

    /// <summary>Makes room for a measure's table.</summary>
    public void Open(ref TableQuestion question, Holder holder)
    {
        int place = PlaceOf(question.Measure);
        if (place < 0)
        {
            place = measures.Length;
            measures = [.. measures, (question.Measure, [])];
        }

        long length = ((long)question.Rows * question.RowSize / sizeof(long)) + 1;
        ReusableArray.Fit(ref measures[place].Rows, length, "measures of this image");
        question.Memory = holder.Pin(measures[place].Rows);
        Count = question.Rows;
        Measured |= question.Measure;
    }

    public void CopyStatsTo(Mat mat) => CopyTo(stats, StatsColumns, mat, MatType.CV_32SC1);

    public void CopyCentroidsTo(Mat mat) => CopyTo(centroids, CentroidColumns, mat, MatType.CV_64FC1);

    private int PlaceOf(MeasureKinds kind)
    {
        int place = measures.Length - 1;
        while (place >= 0 && measures[place].Kind != kind)
        {
            place--;
        }

        return place;
    }

    private void CopyTo<T>(T[] table, int columns, Mat mat, MatType type)
        where T : unmanaged
    {
        using var holder = Holder.Rent();
        int rows = Count + 1;
        Plane output = holder.Create(mat, rows, columns, type);
        int together = output.Stride == columns * sizeof(T) ? rows : 1;
        for (int row = 0; row < rows; row += together)
        {
            table.AsSpan(row * columns, together * columns).CopyTo(new Span<T>(output.Row(row), together * columns));
        }
    }
}

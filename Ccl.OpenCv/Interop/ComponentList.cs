using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>A result's tables, in managed arrays that need no native OpenCV, seen as a list of components.</summary>
internal sealed unsafe class ComponentList : IReadOnlyList<Component>
{
    public const int StatsColumns = 5;
    public const int CentroidColumns = 2;

    // Five tables, for a draft and then for the answer.
    private readonly GCHandle[] pins = new GCHandle[10];
    private int pinCount;
    private int[] stats = [], values = [];
    private double[] centroids = [];
    private ShapeSums[]? shapes;
    private IntensitySums[]? intensities;
    private bool hasValues, hasShapes, hasIntensities, hasOutlines;

    public int Count { get; private set; }

    /// <summary>Made by the first call that needs it.</summary>
    public RegionStore? Regions { get; private set; }

    public Component this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            int label = index + 1;
            ReadOnlySpan<int> row = StatsOf(label);
            return new Component(
                label,
                new Rect(row[0], row[1], row[2], row[3]),
                row[4],
                CentroidOf(label),
                hasValues ? values[label] : null,
                hasShapes ? new ComponentShape(shapes![label], row[4]) : null,
                hasIntensities ? new ComponentIntensity(intensities![label], row[4]) : null,
                hasOutlines ? Regions!.Outlines[index] : null);
        }
    }

    public ReadOnlySpan<int> StatsOf(int label) => stats.AsSpan(label * StatsColumns, StatsColumns);

    public Point2d CentroidOf(int label) => new(centroids[label * CentroidColumns], centroids[(label * CentroidColumns) + 1]);

    /// <summary>Makes room for <paramref name="labelCount"/> rows and pins it until <see cref="Unpin"/>.</summary>
    public LabelTargets Pin(in LabelRequest request, int labelCount)
    {
        LabelTargets regions = request.NeedsRegions ? new() { Regions = Regions ??= new RegionStore() } : default;
        if (!request.WantsStats)
        {
            return regions;
        }

        hasValues = request.MultiValued;
        hasShapes = request.WantsShape;
        hasIntensities = request.Intensity.IsPresent;
        hasOutlines = request.WantsOutlines;
        LabelTargets targets = regions with
        {
            Stats = Pin(ref stats, labelCount, StatsColumns),
            Centroids = Pin(ref centroids, labelCount, CentroidColumns),
            Values = hasValues ? Pin(ref values, labelCount, 1) : default,
            Shapes = hasShapes ? Pin(ref shapes, labelCount, 1) : default,
            Intensities = hasIntensities ? Pin(ref intensities, labelCount, 1) : default,
        };
        Count = labelCount - 1;
        return targets;
    }

    public void Unpin()
    {
        while (pinCount > 0)
        {
            pins[--pinCount].Free();
        }
    }

    public void Clear() => Count = 0;

    public void CopyStatsTo(Mat mat) => CopyTo(stats, StatsColumns, mat, MatType.CV_32SC1);

    public void CopyCentroidsTo(Mat mat) => CopyTo(centroids, CentroidColumns, mat, MatType.CV_64FC1);

    public IEnumerator<Component> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void CopyTo<T>(T[] table, int columns, Mat mat, MatType type)
        where T : unmanaged
    {
        Plane rows = MatPlanes.Create(mat, Count + 1, columns, type);
        table.AsSpan(0, (Count + 1) * columns).CopyTo(new Span<T>(rows.Row(0), (Count + 1) * columns));
        GC.KeepAlive(mat);
    }

    private Plane Pin<T>([NotNull] ref T[]? table, int rows, int columns)
        where T : unmanaged
    {
        long length = (long)rows * columns;
        if (length > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                $"The stats of {rows - 1} components do not fit an array. "
                    + "Leave out LabelOutputs.Stats, or call ConnectedComponentsWithStats, which writes to Mats.");
        }

        table ??= [];
        ReusableArray.Fit(ref table, length, "stats of this image");
        pins[pinCount] = GCHandle.Alloc(table, GCHandleType.Pinned);
        return new Plane((void*)pins[pinCount++].AddrOfPinnedObject(), columns * sizeof(T), sizeof(T));
    }
}

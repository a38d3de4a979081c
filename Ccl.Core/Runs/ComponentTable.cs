using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Runs;

/// <summary>The components of an image, or of one band of it, in label order, with their measurements.</summary>
internal sealed unsafe class ComponentTable(BufferSet buffers)
{
    /// <summary>In <see cref="Labels"/>: not selected, so its pixels are background.</summary>
    public const int Dropped = 0;

    /// <summary>In <see cref="Labels"/>: this or more, and <see cref="Number"/> will give it a label.</summary>
    public const int Kept = 1;

    /// <summary>In <see cref="Labels"/>: part of a component that has an earlier entry.</summary>
    public const int Merged = -1;

    // So that an empty table still has an address, and a vector may be read or written from any item.
    private const long Spare = 16;

    private readonly NativeBuffer<int> labels = buffers.Native<int>();
    private readonly NativeBuffer<ComponentSums> sums = buffers.Native<ComponentSums>();
    private NativeBuffer<byte>?[]? columns;
    private SummedMeasure[] measures = [];

    public int Count;
    public int KeptCount;
    public int FirstLabel;

    /// <summary>How many entries the tables before this one have. Set while quotas are applied.</summary>
    public int FirstEntry;

    public int* Labels => labels.Items;

    /// <summary>The box of the components that were dropped.</summary>
    public ComponentSums Discarded;

    /// <summary>The area and sums, but not the box, of the components that <see cref="Publish"/> wrote.</summary>
    public ComponentSums Published;

    // Each is null when the request does not need it.
    public ComponentSums* Sums;
    public int* Values;

    /// <summary>Set once a volume has been measured.</summary>
    public DepthSums* Depths;

    /// <summary>The measures that have a column.</summary>
    public ReadOnlySpan<SummedMeasure> Measures => measures;

    /// <summary>The rows of one of <see cref="Measures"/>.</summary>
    public T* Column<T>(MeasureKinds kind)
        where T : unmanaged => (T*)columns![BitOperations.Log2((uint)kind)]!.Items;

    /// <summary>Starts over with <paramref name="count"/> components, all kept and empty.</summary>
    public void Reset(int count, bool withSums, SummedMeasure[] wanted)
    {
        Count = KeptCount = count;
        Discarded = ComponentSums.Empty;
        Sums = withSums ? sums.Reserve(count + Spare) : null;
        Clear(labels.Reserve(count + Spare), Sums, count);
        Values = null;
        Depths = null;
        measures = wanted;
        if (wanted.Length != 0)
        {
            ClearColumns();
        }
    }

    /// <summary>Takes over the measurements of an entry that turned out to be part of one of ours.</summary>
    public void Absorb(int index, ComponentTable other, int otherIndex)
    {
        Bounds.Index(index, Count);
        Bounds.Index(otherIndex, other.Count);
        other.KeptCount--;
        other.Labels[otherIndex] = Merged;
        if (Sums != null)
        {
            Sums[index].Add(other.Sums[otherIndex]);
        }

        foreach (SummedMeasure measure in measures)
        {
            measure.Merge(RowOf(measure, index), other.RowOf(measure, otherIndex));
        }
    }

    public void Drop(int index)
    {
        Bounds.Index(index, Count);
        Labels[index] = Dropped;
        Discarded.GrowBox(Sums[index].Box);
        KeptCount--;
    }

    /// <summary>Drops each kept component that fails a test, with no branch, since verdicts may be random.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Filter<TTest>(TTest test)
        where TTest : struct, IComponentTest
    {
        int* entries = Labels;
        ComponentSums* all = Sums;
        Vector128<int> discarded = Discarded.Box, none = Vector128.Create(int.MaxValue);
        int kept = KeptCount;
        for (int i = 0, count = Count; i < count; i++, all++)
        {
            int drops = IsKept(entries[i]) & test.Fails(all, i);
            entries[i] &= ~drops;
            kept += drops;
            discarded = Vector128.Min(discarded, Vector128.ConditionalSelect(Vector128.Create(drops), all->Box, none));
        }

        Discarded.GrowBox(discarded);
        KeptCount = kept;
    }

    /// <summary>All ones for an entry of <see cref="Labels"/> that is kept, and otherwise zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IsKept(int entry) => -entry >> 31;

    /// <summary>Swaps x and y in every measurement.</summary>
    public void Transpose()
    {
        for (int i = 0; Sums != null && i < Count; i++)
        {
            Sums[i].Transpose();
        }

        foreach (SummedMeasure measure in measures)
        {
            measure.Transpose(RowOf(measure, 0), Count);
        }
    }

    /// <summary>Numbers the kept components from <see cref="FirstLabel"/>.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Number()
    {
        int label = FirstLabel;
        for (int* entry = Labels, end = entry + Count; entry < end;)
        {
            Vector<int> entries = Vector.Load(entry);
            if (Vector.GreaterThanAll(entries, Vector<int>.Zero))
            {
                Indices.CountingFrom(label).Store(entry);
                label += Vector<int>.Count;
                entry += Vector<int>.Count;
            }
            else if (entries == Vector<int>.Zero)
            {
                entry += Vector<int>.Count;
            }
            else
            {
                for (int* stop = entry + Math.Min(end - entry, Vector<int>.Count); entry < stop; entry++)
                {
                    int isKept = IsKept(*entry);
                    *entry ^= (*entry ^ label) & isKept;
                    label -= isKept;
                }
            }
        }
    }

    /// <summary>Writes the rows of the components that <see cref="Number"/> gave a label.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Publish(in LabelTargets targets)
    {
        Plane stats = targets.Stats, centroids = targets.Centroids;
        int* entries = Labels;
        ComponentSums* all = Sums;
        long area = 0, sumX = 0, sumY = 0;
        for (int i = 0, count = Count; i < count; i++)
        {
            int label = entries[i];
            if (label > Dropped)
            {
                all[i].Write((int*)stats.Row(label), (double*)centroids.Row(label));
                area += all[i].Area;
                sumX += all[i].SumX;
                sumY += all[i].SumY;
            }
        }

        Published = new ComponentSums { Area = (int)area, SumX = sumX, SumY = sumY };
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Clear(int* labels, ComponentSums* sums, int count)
    {
        for (int* label = labels, end = labels + count; label < end; label += Vector256<int>.Count)
        {
            Vector256.Create(Kept).Store(label);
        }

        ComponentSums.Clear(sums, sums == null ? 0 : count);
    }

    private byte* RowOf(SummedMeasure measure, long index) => Column<byte>(measure.Kind) + (index * measure.RowSize);

    private void ClearColumns()
    {
        columns ??= new NativeBuffer<byte>[SummedMeasure.Kinds];
        foreach (SummedMeasure measure in measures)
        {
            NativeBuffer<byte> column = columns[BitOperations.Log2((uint)measure.Kind)] ??= buffers.Native<byte>();
            measure.Clear(column.Reserve((Count + Spare) * measure.RowSize), Count);
            Values = measure.Kind == MeasureKinds.Value ? (int*)column.Items : Values;
        }
    }
}

using System.Runtime.CompilerServices;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Model;

/// <summary>The components of an image, or of one band of it, in label order: their measurements and their fates.</summary>
internal sealed unsafe class ComponentTable(BufferSet buffers)
{
    /// <summary>In <see cref="Labels"/>: not selected, so its pixels are background.</summary>
    public const int Dropped = 0;

    /// <summary>In <see cref="Labels"/>: this or more, and <see cref="Number"/> will give it a label.</summary>
    public const int Kept = 1;

    /// <summary>In <see cref="Labels"/>: part of a component that has an earlier entry.</summary>
    public const int Merged = -1;

    private readonly NativeBuffer<int> labels = buffers.Native<int>();
    private readonly NativeBuffer<int> values = buffers.Native<int>();
    private readonly NativeBuffer<ComponentSums> sums = buffers.Native<ComponentSums>();
    private readonly NativeBuffer<ShapeSums> shapes = buffers.Native<ShapeSums>();
    private readonly NativeBuffer<IntensitySums> intensities = buffers.Native<IntensitySums>();

    public int Count { get; private set; }

    public int KeptCount { get; private set; }

    public int FirstLabel { get; set; }

    public int* Labels => labels.Items;

    /// <summary>The box of the components that were dropped.</summary>
    public ComponentSums Discarded;

    /// <summary>The area and sums, but not the box, of the components that <see cref="Publish"/> wrote.</summary>
    public ComponentSums Published;

    // Each is null when the request does not need it.
    public ComponentSums* Sums { get; private set; }

    public int* Values { get; private set; }

    public ShapeSums* Shapes { get; private set; }

    public IntensitySums* Intensities { get; private set; }

    /// <summary>Starts over with <paramref name="count"/> components, all kept and empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(int count, in LabelRequest request)
    {
        Count = KeptCount = count;
        Discarded = ComponentSums.Empty;
        Filled(labels, Kept);
        Sums = request.NeedsSums ? Filled(sums, ComponentSums.Empty) : null;
        Values = request.NeedsSums && request.MultiValued ? Filled(values, 0) : null;
        Shapes = request.WantsShape ? Filled(shapes, default) : null;
        Intensities = request.Intensity.IsPresent ? Filled(intensities, IntensitySums.Empty) : null;
    }

    /// <summary>Takes over the measurements of an entry that turned out to be part of one of ours.</summary>
    public void Absorb(int index, ComponentTable other, int otherIndex)
    {
        other.KeptCount--;
        other.Labels[otherIndex] = Merged;
        if (Sums != null)
        {
            Sums[index].Add(other.Sums[otherIndex]);
        }

        if (Shapes != null)
        {
            Shapes[index].Add(other.Shapes[otherIndex]);
        }

        if (Intensities != null)
        {
            Intensities[index].Add(other.Intensities[otherIndex]);
        }
    }

    public void Drop(int index)
    {
        Labels[index] = Dropped;
        Discarded.Add(Sums[index]);
        KeptCount--;
    }

    /// <summary>Swaps x and y in every measurement.</summary>
    public void Transpose()
    {
        for (int i = 0; Sums != null && i < Count; i++)
        {
            Sums[i].Transpose();
            if (Shapes != null)
            {
                Shapes[i].Transpose();
            }

            if (Intensities != null)
            {
                Intensities[i].Transpose();
            }
        }
    }

    /// <summary>Numbers the kept components from <see cref="FirstLabel"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Number()
    {
        int* fates = Labels;
        int label = FirstLabel;
        for (int i = 0, count = Count; i < count; i++)
        {
            if (fates[i] >= Kept)
            {
                fates[i] = label++;
            }
        }
    }

    /// <summary>Writes the rows of the components that <see cref="Number"/> gave a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Publish(in LabelTargets targets)
    {
        Plane stats = targets.Stats, centroids = targets.Centroids;
        bool hasExtras = targets.Values.IsPresent || Shapes != null || Intensities != null;
        int* fates = Labels;
        ComponentSums* all = Sums;
        long area = 0, sumX = 0, sumY = 0;
        for (int i = 0, count = Count; i < count; i++)
        {
            int label = fates[i];
            if (label > Dropped)
            {
                all[i].Write((int*)stats.Row(label), (double*)centroids.Row(label));
                area += all[i].Area;
                sumX += all[i].SumX;
                sumY += all[i].SumY;
                if (hasExtras)
                {
                    PublishExtras(i, label, targets);
                }
            }
        }

        Published = new ComponentSums { Area = (int)area, SumX = sumX, SumY = sumY };
    }

    private void PublishExtras(int index, int label, in LabelTargets targets)
    {
        if (targets.Values.IsPresent)
        {
            *(int*)targets.Values.Row(label) = Values[index];
        }

        if (Shapes != null)
        {
            *(ShapeSums*)targets.Shapes.Row(label) = Shapes[index] with { X = Sums[index].SumX, Y = Sums[index].SumY };
        }

        if (Intensities != null)
        {
            *(IntensitySums*)targets.Intensities.Row(label) = Intensities[index];
        }
    }

    private T* Filled<T>(NativeBuffer<T> buffer, T value)
        where T : unmanaged
    {
        // Spare items, so that an empty table still has an address and a vector may be read from any item.
        T* items = buffer.Reserve(Count + 16L);
        new Span<T>(items, Count).Fill(value);
        return items;
    }
}

using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Regions;

/// <summary>The steps that need all of an image's components at once: selecting, counting, and the background row.</summary>
internal sealed unsafe class ComponentCensus(BufferSet buffers)
{
    private readonly NativeBuffer<int> areas = buffers.Native<int>();

    /// <summary>Drops what the request does not select and gives each table its first label. Returns the label count, background included.</summary>
    public int Take(ReadOnlySpan<ComponentTable> tables, in LabelRequest request)
    {
        if (request.Selection is { } selection)
        {
            foreach (ComponentTable table in tables)
            {
                DropRejected(table, selection, request.Width, request.Height);
            }

            if (selection.KeepLargest is int quota && CountLabels(tables) - 1 > quota)
            {
                KeepLargest(tables, quota);
            }
        }

        return CountLabels(tables);
    }

    public static void PublishBackground(ReadOnlySpan<ComponentTable> tables, in LabelTargets targets)
    {
        if (!targets.Stats.IsPresent)
        {
            return;
        }

        ComponentSums background = ComponentSums.Empty;
        foreach (ComponentTable table in tables)
        {
            background.Add(table.Background);
        }

        if (background.Area == 0)
        {
            ComponentSums.WriteEmpty((int*)targets.Stats.Row(0), (double*)targets.Centroids.Row(0));
        }
        else
        {
            background.Write((int*)targets.Stats.Row(0), (double*)targets.Centroids.Row(0));
        }
    }

    private static int CountLabels(ReadOnlySpan<ComponentTable> tables)
    {
        int next = 1;
        foreach (ComponentTable table in tables)
        {
            table.FirstLabel = next;
            next = checked(next + table.KeptCount);
        }

        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DropRejected(ComponentTable table, Selection selection, int width, int height)
    {
        for (int i = 0; i < table.Count; i++)
        {
            if (table.Labels[i] == ComponentTable.Kept && !selection.Admits(table.Sums[i], width, height))
            {
                table.Drop(i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepLargest(ReadOnlySpan<ComponentTable> tables, int quota)
    {
        Span<int> largest = LargestAreas(tables, quota);
        int cutoff = largest[0];
        int tiesLeft = largest.Count(cutoff);
        foreach (ComponentTable table in tables)
        {
            for (int i = 0; i < table.Count; i++)
            {
                int area = table.Sums[i].Area;
                if (table.Labels[i] == ComponentTable.Kept && (area < cutoff || (area == cutoff && tiesLeft-- <= 0)))
                {
                    table.Drop(i);
                }
            }
        }
    }

    /// <summary>The <paramref name="quota"/> largest areas, ascending, of tables that hold more than that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> LargestAreas(ReadOnlySpan<ComponentTable> tables, int quota)
    {
        // Candidates gather in twice the room, and each time it fills the smaller half goes.
        int room = (int)Math.Min(2L * quota, int.MaxValue);
        var candidates = new Span<int>(areas.Reserve(room), room);
        int count = 0, floor = 0;
        foreach (ComponentTable table in tables)
        {
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] == ComponentTable.Kept && table.Sums[i].Area > floor)
                {
                    candidates[count++] = table.Sums[i].Area;
                    if (count == room)
                    {
                        candidates.Sort();
                        candidates[^quota..].CopyTo(candidates);
                        (count, floor) = (quota, candidates[0]);
                    }
                }
            }
        }

        candidates[..count].Sort();
        return candidates[(count - quota)..count];
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Selecting;

/// <summary>Drops the components that a selection does not keep.</summary>
internal sealed unsafe class Selector(BufferSet buffers)
{
    private readonly NativeBuffer<int> areas = buffers.Native<int>();
    private readonly NativeBuffer<Contender> contenders = buffers.Native<Contender>();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyLimits(ReadOnlySpan<ComponentTable> tables, in Selection selection, int width, int height)
    {
        foreach (ComponentTable table in tables)
        {
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] >= ComponentTable.Kept && !Admits(selection, table.Sums[i], width, height))
                {
                    table.Drop(i);
                }
            }
        }
    }

    public static int CountKept(ReadOnlySpan<ComponentTable> tables)
    {
        int kept = 0;
        foreach (ComponentTable table in tables)
        {
            kept += table.KeptCount;
        }

        return kept;
    }

    public void ApplyQuotas(ReadOnlySpan<ComponentTable> tables, in Selection selection)
    {
        if (selection.KeepLargestPerValue is int each && CountKept(tables) > each)
        {
            KeepLargestPerValue(tables, each);
        }

        if (selection.KeepLargest is int quota && CountKept(tables) > quota)
        {
            KeepLargest(tables, quota);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Admits(in Selection selection, in ComponentSums sums, int width, int height) =>
        sums.Area >= selection.MinArea && sums.Area <= selection.MaxArea
        && !(selection.ExcludeBorder && sums.TouchesBorder(width, height));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepLargestPerValue(ReadOnlySpan<ComponentTable> tables, int quota)
    {
        int count = CountKept(tables);
        var all = new Span<Contender>(contenders.Reserve(count), count);
        count = 0;
        for (int place = 0; place < tables.Length; place++)
        {
            ComponentTable table = tables[place];
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] >= ComponentTable.Kept)
                {
                    all[count++] = new Contender(table.Values[i], table.Sums[i].Area, place, i);
                }
            }
        }

        all.Sort();
        for (int i = quota; i < count; i++)
        {
            if (all[i].Value == all[i - quota].Value)
            {
                tables[all[i].Table].Drop(all[i].Index);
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
                if (table.Labels[i] >= ComponentTable.Kept && (area < cutoff || (area == cutoff && tiesLeft-- <= 0)))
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
                if (table.Labels[i] >= ComponentTable.Kept && table.Sums[i].Area > floor)
                {
                    candidates[count++] = table.Sums[i].Area;
                    if (count == room)
                    {
                        candidates.Sort();
                        candidates[^quota..].CopyTo(candidates);
                        count = quota;
                        floor = candidates[0];
                    }
                }
            }
        }

        candidates[..count].Sort();
        return candidates[(count - quota)..count];
    }

    /// <summary>Sorts by value, then from the largest down, then in label order.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Contender(int Value, int Area, int Table, int Index) : IComparable<Contender>
    {
        public int CompareTo(Contender other) =>
            Value != other.Value ? Value.CompareTo(other.Value)
            : Area != other.Area ? other.Area - Area
            : Table != other.Table ? Table - other.Table
            : Index - other.Index;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Selecting;

/// <summary>
/// The largest components seen so far, up to a quota, of each value or of all. A hash table has a group for each
/// value, and each group a heap with its smallest key on top, so most components are turned away by one comparison.
/// </summary>
internal sealed unsafe class Ranking(BufferSet buffers)
{
    private const int FewestSlots = 32;

    private readonly NativeBuffer<long> heaps = buffers.Native<long>();
    private NativeBuffer<Group> groups = buffers.Native<Group>();
    private NativeBuffer<Group> oldGroups = buffers.Native<Group>();
    private Slots slots;
    private long groupCount;
    private long heapsLength;
    private int quota;
    private bool isPerValue;

    public void Reset(int quota, bool isPerValue)
    {
        (this.quota, this.isPerValue) = (quota, isPerValue);
        groupCount = heapsLength = 0;
        slots = new Slots(groups, FewestSlots);
    }

    /// <summary>Ranks a table's kept components.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Add(ComponentTable table)
    {
        int* labels = table.Labels, values = isPerValue ? table.Values : null;
        ComponentSums* sums = table.Sums;
        Slots own = slots;
        for (int i = 0, count = table.Count, first = table.FirstEntry; i < count; i++, sums++)
        {
            int value = values == null ? 0 : values[i];
            long key = KeyOf(sums, first + i) & ComponentTable.IsKept(labels[i]);
            if (key > own.Find(value)->Floor)
            {
                Insert(value, key);
                own = slots;
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    public void Add(Ranking other)
    {
        // Groups come in the order of their hashes, which would crowd one end of a smaller table.
        while (slots.Count < other.slots.Count)
        {
            DoubleSlots();
        }

        for (Group* group = other.slots.First, end = group + other.slots.Count; group < end; group++)
        {
            for (long* key = other.heaps.Items + group->Heap, stop = key + group->Count; key < stop; key++)
            {
                if (*key > slots.Find(group->Value)->Floor)
                {
                    Insert(group->Value, *key);
                }
            }
        }
    }

    /// <summary>Drops the components of a ranked table that are not among the largest.</summary>
    public void DropOthers(ComponentTable table) =>
        table.Filter(new BelowFloor(slots, isPerValue ? table.Values : null, table.FirstEntry));

    /// <summary>Positive and unique. Of equal areas, the one that comes first has the greater key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(ComponentSums* sums, int entry) => ((long)sums->Area << 32) | (uint)~entry;

    /// <summary>Puts a key in place of a heap's smallest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SiftDown(long* heap, long count, long place, long key)
    {
        for (long child; (child = (2 * place) + 1) < count; place = child)
        {
            child += child + 1 < count && heap[child + 1] < heap[child] ? 1 : 0;
            if (heap[child] > key)
            {
                break;
            }

            heap[place] = heap[child];
        }

        heap[place] = key;
    }

    [MethodImpl(Compile.HotLoop)]
    private void Insert(int value, long key)
    {
        Group* group = slots.Find(value);
        if (group->Count == 0 && 2 * ++groupCount > slots.Count)
        {
            DoubleSlots();
            group = slots.Find(value);
        }

        int count = group->Count;
        if (count < quota && (count & (count - 1)) == 0)
        {
            // The keys move to twice the room, so that a large quota costs only what is used of it.
            long start = heapsLength;
            long* all = heaps.Reserve(heapsLength += Math.Clamp(2L * count, 1, quota));
            new Span<long>(all + group->Heap, count).CopyTo(new Span<long>(all + start, count));
            (group->Heap, group->Value) = (start, value);
        }

        long* heap = heaps.Items + group->Heap;
        Bounds.Within(heaps, heap, Math.Min(count + 1L, quota));
        if (count == quota)
        {
            SiftDown(heap, count, 0, key);
            group->Floor = heap[0];
            return;
        }

        heap[count] = key;
        if (++group->Count == quota)
        {
            for (int place = (quota / 2) - 1; place >= 0; place--)
            {
                SiftDown(heap, quota, place, heap[place]);
            }

            group->Floor = heap[0];
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void DoubleSlots()
    {
        Slots old = slots;
        (groups, oldGroups) = (oldGroups, groups);
        slots = new Slots(groups, 2 * old.Count);
        for (Group* group = old.First, end = group + old.Count; group < end; group++)
        {
            if (group->Count != 0)
            {
                *slots.Find(group->Value) = *group;
            }
        }
    }

    /// <summary>All zeros in a free slot.</summary>
    private struct Group
    {
        /// <summary>The smallest key once the quota is full, and until then 0.</summary>
        public long Floor;
        public long Heap;
        public int Value;
        public int Count;
    }

    /// <summary>A hash table with linear probing, which is never more than half full.</summary>
    private readonly struct Slots
    {
        public readonly Group* First;
        public readonly long Count;
        private readonly int shift;

        public Slots(NativeBuffer<Group> memory, long count)
        {
            First = memory.Reserve(count);
            Count = count;
            shift = 64 - BitOperations.Log2((ulong)count);
            NativeMemory.Clear(First, (nuint)(count * sizeof(Group)));
        }

        /// <summary>The value's group, or the free slot where it belongs.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Group* Find(int value)
        {
            const ulong GoldenRatio = 0x9E3779B97F4A7C15;
            long slot = (long)(((uint)value * GoldenRatio) >> shift);
            while (First[slot].Value != value && First[slot].Count != 0)
            {
                slot = (slot + 1) & (Count - 1);
            }

            return First + slot;
        }
    }

    private readonly struct BelowFloor(Slots slots, int* values, int firstEntry) : IComponentTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Fails(ComponentSums* sums, int index) =>
            (int)((KeyOf(sums, firstEntry + index) - slots.Find(values == null ? 0 : values[index])->Floor) >> 63);
    }
}

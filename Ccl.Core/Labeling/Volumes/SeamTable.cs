using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// A slab's share of the components that began in an earlier slab, whose rows in the common table another thread is
/// filling. They all pass through its first slice, so there are few.
/// </summary>
internal sealed unsafe class SeamTable(BufferSet buffers)
{
    private const int Vacant = -1, FewestSlots = 64;

    private readonly NativeBuffer<int> slots = buffers.Native<int>();
    private readonly NativeBuffer<Entry> crossing = buffers.Native<Entry>();
    private uint slotMask;
    private int count;

    public ReadOnlySpan<Entry> Entries => new(crossing.Items, count);

    public void Clear()
    {
        count = 0;
        Rehash(FewestSlots);
    }

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Entry* Find(int component)
    {
        int* slot = SlotOf(component);
        return *slot != Vacant ? crossing.Items + *slot : Admit(component, slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* SlotOf(int component)
    {
        Bounds.Assert(count <= slotMask);
        uint slot = (uint)(((uint)component * 0x9E3779B97F4A7C15) >> 32) & slotMask;
        while (slots.Items[slot] != Vacant && crossing.Items[slots.Items[slot]].Component != component)
        {
            slot = (slot + 1) & slotMask;
        }

        return slots.Items + slot;
    }

    private Entry* Admit(int component, int* slot)
    {
        Entry* entry = crossing.Reserve(count + 1L) + count;
        *entry = new Entry { Component = component, Flat = ComponentSums.Empty, Depth = DepthSums.Empty };
        *slot = count++;
        if (count > slotMask / 4)
        {
            Rehash(2 * (slotMask + 1L));
        }

        return entry;
    }

    private void Rehash(long slotCount)
    {
        NativeMemory.Fill(slots.Reserve(slotCount), (nuint)slotCount * sizeof(int), unchecked((byte)Vacant));
        slotMask = (uint)(slotCount - 1);
        for (int i = 0; i < count; i++)
        {
            *SlotOf(crossing.Items[i].Component) = i;
        }
    }

    internal struct Entry
    {
        public ComponentSums Flat;
        public DepthSums Depth;
        public int Component;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Volumes;

/// <summary>
/// A slab's share of the components that began in an earlier slab, whose rows in the common table another thread is filling.
/// They all pass through its first slice, so there are few.
/// </summary>
internal sealed unsafe class GuestTable(BufferSet buffers)
{
    private const int Vacant = -1, FewestSlots = 64;

    private readonly NativeBuffer<int> slots = buffers.Native<int>();
    private readonly NativeBuffer<Guest> guests = buffers.Native<Guest>();
    private uint slotMask;
    private int count;

    public ReadOnlySpan<Guest> Guests => new(guests.Items, count);

    public void Clear()
    {
        count = 0;
        Rehash(FewestSlots);
    }

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Guest* Find(int component)
    {
        int* slot = SlotOf(component);
        return *slot != Vacant ? guests.Items + *slot : Admit(component, slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* SlotOf(int component)
    {
        uint slot = (uint)(((uint)component * 0x9E3779B97F4A7C15) >> 32) & slotMask;
        while (slots.Items[slot] != Vacant && guests.Items[slots.Items[slot]].Component != component)
        {
            slot = (slot + 1) & slotMask;
        }

        return slots.Items + slot;
    }

    private Guest* Admit(int component, int* slot)
    {
        Guest* guest = guests.Reserve(count + 1L) + count;
        *guest = new Guest { Component = component, Flat = ComponentSums.Empty, Depth = DepthSums.Empty };
        *slot = count++;
        if (count > slotMask / 4)
        {
            Rehash(2 * (slotMask + 1L));
        }

        return guest;
    }

    private void Rehash(long slotCount)
    {
        NativeMemory.Fill(slots.Reserve(slotCount), (nuint)slotCount * sizeof(int), unchecked((byte)Vacant));
        slotMask = (uint)(slotCount - 1);
        for (int i = 0; i < count; i++)
        {
            *SlotOf(guests.Items[i].Component) = i;
        }
    }

    internal struct Guest
    {
        public ComponentSums Flat;
        public DepthSums Depth;
        public int Component;
    }
}

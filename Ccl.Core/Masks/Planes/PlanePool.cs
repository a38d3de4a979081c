using System.Runtime.InteropServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Planes;

/// <summary>
/// The planes of one call. One that has been given back is the next to be lent, while it is in the cache.
/// </summary>
internal sealed unsafe class PlanePool(BufferSet buffers)
{
    private readonly List<NativeBuffer<ulong>> memory = [];
    private readonly List<nint> idle = [];
    private BitLayout layout;
    private int used;

    /// <summary>Takes back all planes.</summary>
    public void Reset(in BitLayout next)
    {
        layout = next;
        used = 0;
        idle.Clear();
    }

    /// <summary>A plane's first row. Only its margins are cleared.</summary>
    public ulong* Rent()
    {
        if (idle.Count > 0)
        {
            nint last = idle[^1];
            idle.RemoveAt(idle.Count - 1);
            return (ulong*)last;
        }

        if (used == memory.Count)
        {
            memory.Add(buffers.Native<ulong>());
        }

        nint margin = layout.Margin, words = layout.Words;
        ulong* start = CacheLine.Reserve(memory[used], words + (2L * margin));
        Bounds.Within(memory[used], start, words + (2L * margin));
        used++;
        NativeMemory.Clear(start, (nuint)margin * sizeof(ulong));
        NativeMemory.Clear(start + margin + words, (nuint)margin * sizeof(ulong));
        return start + margin;
    }

    public void Return(ulong* plane) => idle.Add((nint)plane);
}

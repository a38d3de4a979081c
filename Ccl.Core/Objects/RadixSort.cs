using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects;

internal unsafe interface ISortKey<TItem>
    where TItem : unmanaged
{
    ulong Of(TItem* item);
}

/// <summary>A stable sort in linear time, with a pass for each byte in which the keys differ.</summary>
internal static unsafe class RadixSort
{
    private const int Digits = 256;

    /// <summary>Returns <paramref name="items"/> or <paramref name="spare"/>, whichever holds the result.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TItem* Sort<TItem, TKey>(TItem* items, TItem* spare, int count, TKey key)
        where TItem : unmanaged
        where TKey : struct, ISortKey<TItem>
    {
        ulong differing = 0;
        for (int i = 1; i < count; i++)
        {
            differing |= key.Of(items + i) ^ key.Of(items);
        }

        int* places = stackalloc int[Digits];
        for (int shift = 0; shift < 64; shift += 8)
        {
            if ((byte)(differing >> shift) == 0)
            {
                continue;
            }

            new Span<int>(places, Digits).Clear();
            for (int i = 0; i < count; i++)
            {
                places[(byte)(key.Of(items + i) >> shift)]++;
            }

            for (int digit = 0, place = 0; digit < Digits; digit++)
            {
                (places[digit], place) = (place, place + places[digit]);
            }

            for (int i = 0; i < count; i++)
            {
                int place = places[(byte)(key.Of(items + i) >> shift)]++;
                Bounds.Index(place, count);
                spare[place] = items[i];
            }

            TItem* sorted = spare;
            spare = items;
            items = sorted;
        }

        return items;
    }
}

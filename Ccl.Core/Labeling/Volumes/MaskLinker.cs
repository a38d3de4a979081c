using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// Links a binary volume. Two runs first touch where one of them starts, so that is the only column looked at.
/// </summary>
internal readonly unsafe struct MaskLinker
{
    public static void Join(Slab slab, bool above, bool behind, int* parents, VoxelConnectivity connectivity)
    {
        nint pitch = slab.Here.Pitch, count = slab.Here.Rows * pitch;
        ulong* memory = slab.Contacts.Reserve(2L * ContactList.Size(count));
        WordRows x = slab.Here.Words, q = x - pitch;
        if (above)
        {
            JoinAbove(x, q, connectivity != VoxelConnectivity.Connectivity6, count, memory, parents);
        }

        if (!behind)
        {
            return;
        }

        WordRows s = slab.Behind.Words, p = s - pitch, t = s + pitch;
        switch (connectivity)
        {
            case VoxelConnectivity.Connectivity6:
                Join<FaceByTwo>(x, s, q, p, count, memory, parents);
                break;
            case VoxelConnectivity.Connectivity18:
                Join<EdgeByOne>(x, s, q, q, count, memory, parents);
                Join<Straight>(x, p, q, s, count, memory, parents);
                Join<Straight>(x, t, s, s, count, memory, parents);
                break;
            default:
                Join<Slanted>(x, s, q, q, count, memory, parents);
                Join<Slanted>(x, p, q, s, count, memory, parents);
                Join<Slanted>(x, t, s, s, count, memory, parents);
                break;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void JoinAbove(WordRows x, WordRows q, bool diagonals, nint count, ulong* memory, int* parents)
    {
        ContactList firsts = new(memory, count), others = new(memory + ContactList.Size(count), count);
        for (nint i = 0; i < count; i += ContactList.Step)
        {
            Vector256<ulong> touching = diagonals ? x.WideAt(i) & q.WideAt(i) : x.BitsAt(i) & q.BitsAt(i);
            Vector256<ulong> first = ContactList.FirstOfEachRun(touching, x.StartsAt(i));
            firsts.Add(i, first);
            others.Add(i, touching & q.StartsAt(i) & ~first);
        }

        firsts.Adopt(x, q, parents);
        others.Join(x, q, parents);
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Join<TContact>(
        WordRows x, WordRows other, WordRows near, WordRows alsoNear, nint count, ulong* memory, int* parents)
        where TContact : struct, IContact
    {
        var contacts = new ContactList(memory, count);
        for (nint i = 0; i < count; i += ContactList.Step)
        {
            contacts.Add(i, (x.StartsAt(i) | other.StartsAt(i)) & TContact.Unbridged(x, other, near, alsoNear, i));
        }

        contacts.Join(x, other, parents);
    }

    private interface IContact
    {
        /// <summary>Where two rows touch and the rows near them make no bridge.</summary>
        static abstract Vector256<ulong> Unbridged(
            WordRows x, WordRows other, WordRows near, WordRows alsoNear, nint i);
    }

    /// <summary>X and S, 6-connected: the way round takes both Q and P.</summary>
    private readonly struct FaceByTwo : IContact
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<ulong> Unbridged(
            WordRows x, WordRows other, WordRows near, WordRows alsoNear, nint i) =>
            x.BitsAt(i) & other.BitsAt(i) & ~(near.BitsAt(i) & alsoNear.BitsAt(i));
    }

    /// <summary>X and S, 18-connected: Q reaches S only in its own column.</summary>
    private readonly struct EdgeByOne : IContact
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<ulong> Unbridged(
            WordRows x, WordRows other, WordRows near, WordRows alsoNear, nint i) =>
            x.WideAt(i) & other.WideAt(i) & ~(near.BitsAt(i) & other.BitsAt(i));
    }

    /// <summary>Rows that touch only in the same column.</summary>
    private readonly struct Straight : IContact
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<ulong> Unbridged(
            WordRows x, WordRows other, WordRows near, WordRows alsoNear, nint i) =>
            x.BitsAt(i) & other.BitsAt(i) & ~(near.WideAt(i) | alsoNear.WideAt(i));
    }

    /// <summary>Rows that also touch one column apart.</summary>
    private readonly struct Slanted : IContact
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<ulong> Unbridged(
            WordRows x, WordRows other, WordRows near, WordRows alsoNear, nint i) =>
            x.WideAt(i) & other.WideAt(i) & ~(near.WideAt(i) | alsoNear.WideAt(i));
    }
}

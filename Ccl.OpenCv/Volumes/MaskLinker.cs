using System.Runtime.CompilerServices;
using Ccl.OpenCv.Cpu;
using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Volumes;

/// <summary>Links a binary volume. Two runs first touch where one of them starts, so that is the only column looked at.</summary>
internal readonly unsafe struct MaskLinker : ISliceLinker
{
    public static void Join(Slab slab, int z, bool above, bool behind, int* parents, in LabelRequest request)
    {
        if (above)
        {
            JoinAbove(slab, parents, request.Stack.Connectivity);
        }

        if (behind)
        {
            JoinBehind(slab, parents, request.Stack.Connectivity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void JoinAbove(Slab slab, int* parents, VoxelConnectivity connectivity)
    {
        nint count = slab.Here.Rows * slab.Here.Pitch;
        RowWord* here = slab.Here.Words, above = here - slab.Here.Pitch;
        Contacts* firsts = slab.Queues.Reserve(2L * count), others = firsts + count, firstsEnd = firsts, othersEnd = others;
        ulong widen = connectivity == VoxelConnectivity.Connectivity6 ? 0 : ulong.MaxValue, waiting = 0;
        for (nint i = 0; i < count; i++)
        {
            RowWord* x = here + i, q = above + i;
            ulong touching = (x->Bits | (x->Shifted & widen)) & (q->Bits | (q->Shifted & widen));
            ulong first = RunLinker.FirstAfter(touching, x->Starts, ref waiting);
            firstsEnd = Contacts.Add(firstsEnd, first, i);
            othersEnd = Contacts.Add(othersEnd, touching & q->Starts & ~first, i);
        }

        Contacts.Adopt(firsts, firstsEnd, here, above, parents);
        Contacts.Join(others, othersEnd, here, above, parents);
    }

    private static void JoinBehind(Slab slab, int* parents, VoxelConnectivity connectivity)
    {
        nint pitch = slab.Here.Pitch, count = slab.Here.Rows * pitch;
        RowWord* here = slab.Here.Words, behind = slab.Behind.Words;
        Contacts* queue = slab.Queues.Reserve(count);
        Contacts* end = connectivity == VoxelConnectivity.Connectivity6 ? FindFaces(here, behind, pitch, count, queue)
            : connectivity == VoxelConnectivity.Connectivity18 ? FindEdges(here, behind, pitch, count, queue)
            : FindCorners(here, behind, here - pitch, here - pitch, count, queue);
        Contacts.Join(queue, end, here, behind, parents);
        if (connectivity != VoxelConnectivity.Connectivity6)
        {
            JoinSlanted(here, behind - pitch, here - pitch, behind, count, queue, parents, connectivity);
            JoinSlanted(here, behind + pitch, behind, behind, count, queue, parents, connectivity);
        }
    }

    private static void JoinSlanted(
        RowWord* here, RowWord* other, RowWord* bridge, RowWord* secondBridge, nint count, Contacts* queue, int* parents, VoxelConnectivity connectivity)
    {
        Contacts* end = connectivity == VoxelConnectivity.Connectivity18
            ? FindOverlaps(here, other, bridge, secondBridge, count, queue)
            : FindCorners(here, other, bridge, secondBridge, count, queue);
        Contacts.Join(queue, end, here, other, parents);
    }

    /// <summary>X and S, 6-connected: the way round takes both Q and P.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Contacts* FindFaces(RowWord* x, RowWord* s, nint pitch, nint count, Contacts* end)
    {
        for (nint i = 0; i < count; i++, x++, s++)
        {
            end = Contacts.Add(end, (x->Starts | s->Starts) & x->Bits & s->Bits & ~(x[-pitch].Bits & s[-pitch].Bits), i);
        }

        return end;
    }

    /// <summary>X and S, 18-connected: Q reaches S only in its own column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Contacts* FindEdges(RowWord* x, RowWord* s, nint pitch, nint count, Contacts* end)
    {
        for (nint i = 0; i < count; i++, x++, s++)
        {
            end = Contacts.Add(end, (x->Starts | s->Starts) & x->Wide & s->Wide & ~(x[-pitch].Bits & s->Bits), i);
        }

        return end;
    }

    /// <summary>Rows that touch only in the same column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Contacts* FindOverlaps(RowWord* x, RowWord* other, RowWord* bridge, RowWord* secondBridge, nint count, Contacts* end)
    {
        for (nint i = 0; i < count; i++, x++, other++, bridge++, secondBridge++)
        {
            end = Contacts.Add(end, (x->Starts | other->Starts) & x->Bits & other->Bits & ~(bridge->Wide | secondBridge->Wide), i);
        }

        return end;
    }

    /// <summary>Rows that also touch one column apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Contacts* FindCorners(RowWord* x, RowWord* other, RowWord* bridge, RowWord* secondBridge, nint count, Contacts* end)
    {
        for (nint i = 0; i < count; i++, x++, other++, bridge++, secondBridge++)
        {
            end = Contacts.Add(end, (x->Starts | other->Starts) & x->Wide & other->Wide & ~(bridge->Wide | secondBridge->Wide), i);
        }

        return end;
    }
}

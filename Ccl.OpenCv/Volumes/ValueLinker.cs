using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Cpu;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Simd;
using Plane = Ccl.OpenCv.Runtime.Plane;

namespace Ccl.OpenCv.Volumes;

/// <summary>
/// Links a multi-valued volume. Whole rows are compared only with Q and S. That settles nearly every contact, and for the few that
/// have no bridge there, the two voxels are compared one by one.
/// </summary>
internal readonly unsafe struct ValueLinker<TSimd, T> : ISliceLinker
    where TSimd : struct, ISimd
    where T : unmanaged, INumberBase<T>
{
    private readonly Rows here;
    private readonly nint pitch;
    private readonly nint count;
    private readonly int width;
    private readonly int* parents;
    private readonly Contacts* queue;

    private ValueLinker(Slab slab, int z, int* parents, in LabelRequest request)
    {
        here = new Rows(slab.Here, request.Stack.Slice(request.Image, z));
        pitch = slab.Here.Pitch;
        count = slab.Here.Rows * pitch;
        width = request.Width;
        this.parents = parents;
        queue = slab.Queues.Reserve(2L * count);
    }

    public static void Join(Slab slab, int z, bool above, bool behind, int* parents, in LabelRequest request)
    {
        var linker = new ValueLinker<TSimd, T>(slab, z, parents, request);
        VoxelConnectivity connectivity = request.Stack.Connectivity;
        Rows q = linker.here.Down(-1, linker.pitch);

        // Each is read from the word before its first.
        ulong* likeQ = slab.Matches.Reserve(3 * (linker.count + 1L)) + 1;
        linker.Compare(q, likeQ);
        if (above)
        {
            linker.JoinAbove(q, likeQ);
        }

        if (above && connectivity != VoxelConnectivity.Connectivity6)
        {
            linker.JoinDiagonals(q, likeQ, likeQ);
        }

        if (behind)
        {
            linker.JoinBehind(new Rows(slab.Behind, request.Stack.Slice(request.Image, z - 1)), likeQ, connectivity);
        }
    }

    private void JoinBehind(Rows s, ulong* likeQ, VoxelConnectivity connectivity)
    {
        Rows p = s.Down(-1, pitch), t = s.Down(1, pitch);
        ulong* likeS = likeQ + count + 1, likeP = likeS + count + 1;
        Compare(s, likeS);
        if (connectivity == VoxelConnectivity.Connectivity6)
        {
            Compare(p, likeP);
            JoinEqual(s, likeS, likeQ, likeP);
            return;
        }

        JoinEqual(s, likeS, likeQ, likeQ);
        JoinStraight(p, likeS, likeQ);
        JoinStraight(t, likeS, likeS);
        JoinDiagonals(s, likeS, connectivity == VoxelConnectivity.Connectivity26 ? likeQ : likeS);
        if (connectivity == VoxelConnectivity.Connectivity26)
        {
            JoinCorners(p, likeS, likeQ);
            JoinCorners(t, likeS, likeS);
        }
    }

    /// <summary>Marks the labeled voxels that equal those of another row. Words in which no run starts need no marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Compare(Rows other, ulong* like)
    {
        nint ahead = Prefetch.Distance(here.Stride, (long)width * sizeof(T)), length = width;
        RowWord* x = here.Words, neighbour = other.Words;
        byte* row = here.Values, otherRow = other.Values;
        like[-1] = 0;
        for (ulong* end = like + count; like < end; row += here.Stride, otherRow += other.Stride)
        {
            for (nint column = 0; column < length; column += 64, x++, neighbour++, like++)
            {
                ulong both = x->Bits & neighbour->Bits;
                *like = 0;
                if ((both & (x->Starts | neighbour->Starts)) != 0)
                {
                    RowMatch<TSimd, T>.AskFor(row + (column * sizeof(T)) + ahead);
                    *like = both & RowMatch<TSimd, T>.Equal((T*)row, (T*)otherRow, column, length);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void JoinAbove(Rows q, ulong* like)
    {
        Contacts* firstsEnd = queue, others = queue + count, othersEnd = others;
        RowWord* x = here.Words, above = q.Words;
        ulong waiting = 0;
        for (nint i = 0, end = count; i < end; i++)
        {
            ulong first = RunLinker.FirstAfter(like[i], x[i].Starts, ref waiting);
            firstsEnd = Contacts.Add(firstsEnd, first, i);
            othersEnd = Contacts.Add(othersEnd, like[i] & above[i].Starts & ~first, i);
        }

        Contacts.Adopt(queue, firstsEnd, x, above, parents);
        Contacts.Join(others, othersEnd, x, above, parents);
    }

    /// <summary>Joins runs that are known to be equal, unless both halves of a bridge are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void JoinEqual(Rows other, ulong* like, ulong* bridge, ulong* restOfBridge)
    {
        Contacts* end = queue;
        RowWord* x = here.Words, neighbour = other.Words;
        for (nint i = 0, words = count; i < words; i++)
        {
            end = Contacts.Add(end, (x[i].Starts | neighbour[i].Starts) & like[i] & ~(bridge[i] & restOfBridge[i]), i);
        }

        Contacts.Join(queue, end, x, neighbour, parents);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void JoinStraight(Rows other, ulong* bridge, ulong* secondBridge)
    {
        Contacts* end = queue;
        RowWord* x = here.Words, neighbour = other.Words;
        for (nint i = 0, words = count; i < words; i++, x++, neighbour++)
        {
            end = Contacts.Add(end, (x->Starts | neighbour->Starts) & x->Bits & neighbour->Bits & ~(bridge[i] | secondBridge[i]), i);
        }

        JoinIfEqual(queue, end, other, 0, 0);
    }

    //  a b     Runs that touch only diagonally do so where one ends as the other starts: c with b, or a with d.
    //  c d     If a equals c, or b equals d, neither pair can be equal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void JoinDiagonals(Rows other, ulong* like, ulong* bridge)
    {
        Contacts* leftEnd = queue, right = queue + count, rightEnd = right;
        RowWord* x = here.Words, neighbour = other.Words;
        for (nint i = 0, words = count; i < words; i++, x++, neighbour++)
        {
            ulong unlike = ~(like[i] | Shift(like, i));
            leftEnd = Contacts.Add(leftEnd, x->Starts & neighbour->Ends & unlike & ~bridge[i], i);
            rightEnd = Contacts.Add(rightEnd, x->Ends & neighbour->Starts & unlike & ~Shift(bridge, i), i);
        }

        JoinIfEqual(queue, leftEnd, other, 0, 1);
        JoinIfEqual(right, rightEnd, other, 1, 0);
    }

    /// <summary>As <see cref="JoinDiagonals"/>, with a row that has not been compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void JoinCorners(Rows other, ulong* bridge, ulong* secondBridge)
    {
        Contacts* leftEnd = queue, right = queue + count, rightEnd = right;
        RowWord* x = here.Words, neighbour = other.Words;
        ulong carry = 0;
        for (nint i = 0, words = count; i < words; i++, x++, neighbour++)
        {
            ulong bridged = bridge[i] | secondBridge[i];
            leftEnd = Contacts.Add(leftEnd, x->Starts & neighbour->Ends & ~bridged, i);
            rightEnd = Contacts.Add(rightEnd, x->Ends & neighbour->Starts & ~((bridged << 1) | carry), i);
            carry = bridged >> 63;
        }

        JoinIfEqual(queue, leftEnd, other, 0, 1);
        JoinIfEqual(right, rightEnd, other, 1, 0);
    }

    /// <summary>At each contact, compares the two voxels that lie so many columns back from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void JoinIfEqual(Contacts* contacts, Contacts* end, Rows other, int back, int otherBack)
    {
        for (; contacts < end; contacts++)
        {
            (uint y, uint index) = Math.DivRem((uint)contacts->Word, (uint)pitch);
            T* values = (T*)(here.Values + (y * here.Stride)) + ((nint)index * 64) - back;
            T* otherValues = (T*)(other.Values + (y * other.Stride)) + ((nint)index * 64) - otherBack;
            for (ulong columns = contacts->Columns; columns != 0; columns &= columns - 1)
            {
                nint bit = (nint)ulong.TrailingZeroCount(columns);
                if (values[bit] == otherValues[bit])
                {
                    ulong upTo = columns ^ (columns - 1);
                    RunForest.Union(parents, here.Words[contacts->Word].RunAt(upTo >> back), other.Words[contacts->Word].RunAt(upTo >> otherBack));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Shift(ulong* bits, nint i) => (bits[i] << 1) | (bits[i - 1] >> 63);

    /// <summary>A window's words beside their voxels. A blank row beyond the slice has no bits, so its voxels are never read.</summary>
    private readonly struct Rows(RowWord* words, byte* values, nint stride)
    {
        public readonly RowWord* Words = words;
        public readonly byte* Values = values;
        public readonly nint Stride = stride;

        public Rows(SliceWindow window, Plane slice)
            : this(window.Words, slice.Row(window.Top), slice.Stride)
        {
        }

        public Rows Down(int rows, nint pitch) => new(Words + (rows * pitch), Values + (rows * Stride), Stride);
    }
}

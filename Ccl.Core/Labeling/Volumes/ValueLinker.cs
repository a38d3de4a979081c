using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Four = System.Runtime.Intrinsics.Vector256<ulong>;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// Links a multi-valued volume. Whole rows are compared only with Q and S. That settles nearly every contact, and for
/// the few that have no bridge there, the two voxels are compared one by one.
/// </summary>
internal readonly unsafe struct ValueLinker<TSimd, T>
    where TSimd : struct, ISimd
    where T : unmanaged, INumberBase<T>
{
    private readonly Rows here;
    private readonly nint pitch;
    private readonly nint count;
    private readonly int width;
    private readonly int* parents;
    private readonly ulong* memory;
    private readonly ulong* likeS;

    private ValueLinker(Slab slab, int z, int* parents, in LabelRequest request)
    {
        here = new Rows(slab.Here, request.Stack.Slice(request.Image, z));
        pitch = slab.Here.Pitch;
        count = slab.Here.Rows * pitch;
        width = request.Width;
        this.parents = parents;
        memory = slab.Contacts.Reserve(2L * ContactList.Size(count));

        // With room for those like P after it. It is read from the word before its first.
        likeS = slab.Matches.Reserve((2L * count) + 1 + ContactList.Step) + 1;
        likeS[-1] = 0;
    }

    public static void Join(Slab slab, int z, bool above, bool behind, int* parents, in LabelRequest request)
    {
        var linker = new ValueLinker<TSimd, T>(slab, z, parents, request);
        VoxelConnectivity connectivity = request.Stack.Connectivity;
        Rows q = linker.here.Down(-1, linker.pitch);
        ulong* likeQ = linker.here.Words.LikeAbove;
        linker.Compare(q, likeQ);
        if (above)
        {
            linker.JoinAbove(q.Words, likeQ);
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
        Compare(s, likeS);
        if (connectivity == VoxelConnectivity.Connectivity6)
        {
            ulong* likeP = likeS + count;
            Compare(p, likeP);
            JoinEqual(s.Words, likeS, likeQ, likeP);
            return;
        }

        JoinEqual(s.Words, likeS, likeQ, likeQ);
        JoinStraight(p, likeQ, otherLikeS: s.Words.LikeAbove);
        JoinStraight(t, likeS, otherLikeS: t.Words.LikeAbove);
        JoinDiagonals(s, likeS, connectivity == VoxelConnectivity.Connectivity26 ? likeQ : likeS);
        if (connectivity == VoxelConnectivity.Connectivity26)
        {
            JoinCorners(p, likeQ, otherLikeS: s.Words.LikeAbove);
            JoinCorners(t, likeS, otherLikeS: t.Words.LikeAbove);
        }
    }

    /// <summary>
    /// Marks the labeled voxels that equal those of another row. Words in which no run starts need no marks.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private void Compare(Rows other, ulong* like)
    {
        Bounds.Assert(pitch == RowBits.WordCount(width) && count % pitch == 0);
        nint length = width;
        WordRows x = here.Words, neighbour = other.Words;
        byte* row = here.Values, otherRow = other.Values;
        for (nint i = 0; i < count; row += here.Stride, otherRow += other.Stride)
        {
            for (nint column = 0; column < length; column += 64, i++)
            {
                ulong both = x.Bits[i] & neighbour.Bits[i];
                like[i] = 0;
                if ((both & (x.Starts[i] | neighbour.Starts[i])) != 0)
                {
                    like[i] = both & RowMatch<TSimd, T>.Equal((T*)row, (T*)otherRow, column, length);
                }
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void JoinAbove(WordRows q, ulong* like)
    {
        ContactList firsts = new(memory, count), others = new(memory + ContactList.Size(count), count);
        WordRows x = here.Words;
        for (nint i = 0, words = count; i < words; i += ContactList.Step)
        {
            Four first = ContactList.FirstOfEachRun(At(like, i), x.StartsAt(i));
            firsts.Add(i, first);
            others.Add(i, At(like, i) & q.StartsAt(i) & ~first);
        }

        firsts.Adopt(x, q, parents);
        others.Join(x, q, parents);
    }

    /// <summary>Joins runs that are known to be equal, unless both halves of a bridge are there.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void JoinEqual(WordRows other, ulong* like, ulong* bridge, ulong* restOfBridge)
    {
        var contacts = new ContactList(memory, count);
        WordRows x = here.Words;
        for (nint i = 0, words = count; i < words; i += ContactList.Step)
        {
            contacts.Add(i, (x.StartsAt(i) | other.StartsAt(i)) & At(like, i) & ~(At(bridge, i) & At(restOfBridge, i)));
        }

        contacts.Join(x, other, parents);
    }

    /// <summary>P or T, in the same column. S is a bridge if either of the two voxels equals it.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void JoinStraight(Rows other, ulong* bridge, ulong* otherLikeS)
    {
        var contacts = new ContactList(memory, count);
        WordRows x = here.Words, neighbour = other.Words;
        for (nint i = 0, words = count; i < words; i += ContactList.Step)
        {
            Four touching = (x.StartsAt(i) | neighbour.StartsAt(i)) & x.BitsAt(i) & neighbour.BitsAt(i);
            contacts.Add(i, touching & ~(At(likeS, i) | At(bridge, i) | At(otherLikeS, i)));
        }

        JoinIfEqual(contacts.First, contacts.End, contacts.Columns, other, 0, 0);
    }

    //  a b     Q or S. Runs that touch only diagonally do so where one ends as the other starts: c with b, or a with d.
    //  c d     If a equals c, or b equals d, neither pair can be equal.
    [MethodImpl(Compile.HotLoop)]
    private void JoinDiagonals(Rows other, ulong* like, ulong* bridge)
    {
        ContactList left = new(memory, count), right = new(memory + ContactList.Size(count), count);
        WordRows x = here.Words, neighbour = other.Words;
        for (nint i = 0, words = count; i < words; i += ContactList.Step)
        {
            Four settled = At(like, i) | Before(like, i);
            left.Add(i, x.StartsAt(i) & neighbour.EndsAt(i) & ~(settled | At(bridge, i)));
            right.Add(i, x.EndsAt(i) & neighbour.StartsAt(i) & ~(settled | Before(bridge, i)));
        }

        JoinIfEqual(left.First, left.End, left.Columns, other, 0, 1);
        JoinIfEqual(right.First, right.End, right.Columns, other, 1, 0);
    }

    /// <summary>P or T, one column apart.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void JoinCorners(Rows other, ulong* bridge, ulong* otherLikeS)
    {
        ContactList left = new(memory, count), right = new(memory + ContactList.Size(count), count);
        WordRows x = here.Words, neighbour = other.Words;
        for (nint i = 0, words = count; i < words; i += ContactList.Step)
        {
            left.Add(i, x.StartsAt(i) & neighbour.EndsAt(i) & ~(At(likeS, i) | At(bridge, i) | Before(otherLikeS, i)));
            right.Add(
                i, x.EndsAt(i) & neighbour.StartsAt(i) & ~(Before(likeS, i) | Before(bridge, i) | At(otherLikeS, i)));
        }

        JoinIfEqual(left.First, left.End, left.Columns, other, 0, 1);
        JoinIfEqual(right.First, right.End, right.Columns, other, 1, 0);
    }

    /// <summary>At each contact, compares the two voxels that lie so many columns back from it.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void JoinIfEqual(int* word, int* end, ulong* allColumns, Rows other, int back, int otherBack)
    {
        for (; word < end; word++)
        {
            (uint y, uint index) = Math.DivRem((uint)*word, (uint)pitch);
            T* values = (T*)(here.Values + (y * here.Stride)) + ((nint)index * 64) - back;
            T* otherValues = (T*)(other.Values + (y * other.Stride)) + ((nint)index * 64) - otherBack;
            for (ulong columns = allColumns[*word]; columns != 0; columns &= columns - 1)
            {
                nint bit = (nint)ulong.TrailingZeroCount(columns);
                Bounds.Index((index * 64L) + bit - back, width);
                Bounds.Index((index * 64L) + bit - otherBack, width);
                if (values[bit] == otherValues[bit])
                {
                    ulong upTo = columns ^ (columns - 1);
                    RunForest.Union(
                        parents, here.Words.RunAt(*word, upTo >> back), other.Words.RunAt(*word, upTo >> otherBack));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four At(ulong* bits, nint i) => Vector256.Load(bits + i);

    /// <summary>Each voxel's left neighbour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four Before(ulong* bits, nint i) => (At(bits, i) << 1) | (At(bits, i - 1) >> 63);

    /// <summary>
    /// A window's words beside their voxels. A blank row beyond the slice has no bits, so its voxels are never read.
    /// </summary>
    private readonly struct Rows(WordRows words, byte* values, nint stride)
    {
        public readonly WordRows Words = words;
        public readonly byte* Values = values;
        public readonly nint Stride = stride;

        public Rows(SliceWindow window, Plane slice)
            : this(window.Words, slice.Row(window.Top), slice.Stride)
        {
        }

        public Rows Down(int rows, nint pitch) => new(Words + (rows * pitch), Values + (rows * Stride), Stride);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>
/// Rows of words in a <see cref="SliceWindow"/>, read four words at a time. Each part of a word lies in an array of its
/// own.
/// </summary>
internal readonly unsafe struct WordRows(ulong* first, nint partSpacing)
{
    public const int Parts = 5;

    public ulong* Bits => first;

    /// <summary>The voxels whose left neighbour is in a run.</summary>
    public ulong* Shifted => first + partSpacing;

    public ulong* Starts => first + (2 * partSpacing);

    /// <summary>The last run begun before each word. Set only for words that have or follow foreground.</summary>
    public long* Nodes => (long*)first + (3 * partSpacing);

    /// <summary>
    /// In a multi-valued volume, voxels that are known to equal the one above. Blank until the rows have been compared.
    /// </summary>
    public ulong* LikeAbove => first + (4 * partSpacing);

    public static WordRows operator +(WordRows rows, nint words) =>
        new(rows.Bits + words, (nint)(rows.Shifted - rows.Bits));

    public static WordRows operator -(WordRows rows, nint words) => rows + -words;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Four BitsAt(nint i) => Vector256.Load(Bits + i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Four StartsAt(nint i) => Vector256.Load(Starts + i);

    /// <summary>With both rows widened one voxel to the right, diagonal neighbours overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Four WideAt(nint i) => BitsAt(i) | Vector256.Load(Shifted + i);

    /// <summary>The column after each run's last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Four EndsAt(nint i) => Vector256.Load(Shifted + i) & (StartsAt(i) | ~BitsAt(i));

    /// <summary>The last run begun in the columns of <paramref name="upTo"/> in word i, or before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint RunAt(nint i, ulong upTo) => (nint)(Nodes[i] + (long)ulong.PopCount(Starts[i] & upTo));
}

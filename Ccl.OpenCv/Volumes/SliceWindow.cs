using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;
using Ccl.OpenCv.Simd;

namespace Ccl.OpenCv.Volumes;

/// <summary>A place in a slab's edge words, with the number of the last run begun before it.</summary>
internal readonly unsafe struct RunCursor(EdgeWord* word, nint node)
{
    public readonly EdgeWord* Word = word;
    public readonly nint Node = node;
}

/// <summary>64 columns of a row, with all that is needed to name the run at any of them.</summary>
internal struct RowWord
{
    public ulong Bits;

    /// <summary>The voxels whose left neighbour is in a run.</summary>
    public ulong Shifted;
    public ulong Starts;

    /// <summary>The last run begun before this word.</summary>
    public nint Node;

    /// <summary>With both rows widened one voxel to the right, diagonal neighbours overlap.</summary>
    public readonly ulong Wide => Bits | Shifted;

    /// <summary>The column after each run's last.</summary>
    public readonly ulong Ends => Shifted & (Starts | ~Bits);

    /// <summary>The last run begun in the columns of <paramref name="upTo"/> or before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly nint RunAt(ulong upTo) => Node + (nint)ulong.PopCount(Starts & upTo);
}

/// <summary>
/// Some rows of one slice with every word written out, so that each neighbouring row is a fixed distance away. It has one more row
/// above and below, blank beyond the slice. A large slice passes through it a part at a time, so memory does not grow with the slice.
/// </summary>
internal sealed unsafe class SliceWindow(BufferSet buffers)
{
    private const int MaxWords = 4096;

    private readonly NativeBuffer<RowWord> words = buffers.Native<RowWord>();
    private int sliceTop;
    private int height;

    /// <summary>Words in a row.</summary>
    public nint Pitch { get; private set; }

    public RowWord* Words => words.Items + Pitch;

    /// <summary>The first of its rows, within the slice.</summary>
    public int Top { get; private set; }

    public int Rows { get; private set; }

    /// <summary>After the last row that has been read.</summary>
    public RunCursor Cursor { get; private set; }

    public bool HoldsWholeSlice => Rows == height;

    public void Start(RunCursor slice, int z, in LabelRequest request)
    {
        Cursor = slice;
        height = request.Stack.Height;
        sliceTop = z * height;
        Pitch = RowBits.WordCount(request.Width);
        Top = Rows = 0;
    }

    /// <summary>Moves on to the next rows. Returns false if there are none.</summary>
    public bool Advance()
    {
        int top = Top + Rows, rows = (int)Math.Min(height - top, Math.Max(1, MaxWords / Pitch));
        if (rows == 0)
        {
            return false;
        }

        RowWord* all = words.Reserve((rows + 2L) * Pitch);
        int pitch = (int)Pitch, unread = top == 0 ? 0 : top + 1, end = top + rows == height ? height : top + rows + 1;
        if (top == 0)
        {
            new Span<RowWord>(all, pitch).Clear();
        }
        else
        {
            new Span<RowWord>(all + (Rows * Pitch), 2 * pitch).CopyTo(new Span<RowWord>(all, 2 * pitch));
        }

        Expand(all + ((unread - top + 1) * Pitch), sliceTop + unread, sliceTop + end);
        if (top + rows == height)
        {
            new Span<RowWord>(all + ((rows + 1) * Pitch), pitch).Clear();
        }

        Top = top;
        Rows = rows;
        return true;
    }

    /// <summary>Has no branch on the data: whether a word is stored is close to a coin toss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Expand(RowWord* to, int top, int bottom)
    {
        EdgeWord* edge = Cursor.Word;
        nint node = Cursor.Node, pitch = Pitch;
        for (int y = top; y < bottom; y++)
        {
            ulong fill = 0;
            for (int index = 0; index < pitch; index++, to++)
            {
                long isStored = ((edge->Y ^ y) | (edge->Index ^ index)) == 0 ? 1 : 0;
                ulong bits = fill ^ ((edge->Upper ^ fill) & (ulong)-isStored), starts = edge->Starts & (ulong)-isStored;
                to->Bits = bits;
                to->Shifted = (bits << 1) - fill;
                to->Starts = starts;
                to->Node = node;
                node += BitOperations.PopCount(starts);
                fill = (ulong)((long)bits >> 63);
                edge += isStored;
            }
        }

        Cursor = new RunCursor(edge, node);
    }
}

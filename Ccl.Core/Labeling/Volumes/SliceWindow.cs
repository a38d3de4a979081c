using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>Where a slice begins in its slab: how many edge words and runs come before it.</summary>
internal readonly record struct SliceStart(nint Word, int Node);

/// <summary>
/// Some rows of one slice with every word written out, so that each neighbouring row is a fixed distance away. It has
/// one more row above and below, blank beyond the slice. A large slice passes through it a part at a time, so memory
/// does not grow with the slice.
/// </summary>
internal sealed unsafe class SliceWindow(BufferSet buffers)
{
    private const int MaxWords = 4096;

    private readonly NativeBuffer<ulong> memory = buffers.Native<ulong>();
    private nint spacing;
    private EdgeWord* nextWord;
    private nint lastNode;
    private int sliceTop;
    private int height;

    /// <summary>Words in a row.</summary>
    public nint Pitch { get; private set; }

    public WordRows Words => new(memory.Items + Pitch, spacing);

    /// <summary>The first of its rows, within the slice.</summary>
    public int Top { get; private set; }

    public int Rows { get; private set; }

    public bool HoldsWholeSlice => Rows == height;

    /// <summary>
    /// The band's runs are numbered from <paramref name="firstNode"/>. It must not grow until the slice has been read.
    /// </summary>
    public void Start(RunBand band, int firstNode, SliceStart slice, int z, in LabelRequest request)
    {
        nextWord = band.Words + slice.Word;
        lastNode = firstNode + slice.Node - 1;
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

        if (top == 0)
        {
            // The odd cache line keeps a word's parts out of one set of the cache.
            spacing = ((((rows + 2) * Pitch) + ContactList.Step + 15) & ~15) + 8;
            memory.Reserve((long)WordRows.Parts * spacing);
        }

        // The two rows that it shares with the last part move to the top.
        nuint rowSize = (nuint)Pitch * sizeof(ulong), kept = top == 0 ? 0u : 2u;
        for (int part = 0; part < WordRows.Parts; part++)
        {
            byte* first = (byte*)(memory.Items + (part * spacing));
            NativeMemory.Copy(first + ((nuint)Rows * rowSize), first, kept * rowSize);
            NativeMemory.Clear(first + (kept * rowSize), ((nuint)rows + 2 - kept) * rowSize);
        }

        Top = top;
        Rows = rows;
        Expand(sliceTop + top, (uint)(sliceTop + Math.Min(top + rows + 1L, height)));
        return true;
    }

    /// <summary>Writes the next words, down to a row of the tall image.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Expand(int top, uint bottom)
    {
        WordRows words = Words;
        EdgeWord* edge = nextWord;
        nint node = lastNode, pitch = Pitch;
        for (ulong carry = 0; (uint)edge->Y < bottom; edge++)
        {
            ulong bits = edge->Upper;
            nint i = ((edge->Y - top) * pitch) + edge->Index;
            Bounds.Index(edge->Index, pitch);
            Bounds.Index(i + pitch, (Rows + 2) * pitch);
            words.Bits[i] = bits;
            words.Shifted[i] = (bits << 1) | carry;
            words.Starts[i] = edge->Starts;
            words.Nodes[i] = node;
            node += BitOperations.PopCount(edge->Starts);

            // Arithmetic, because whether the row goes on is a coin toss.
            nint goesOn = edge[1].Y == edge->Y ? 1 : 0;
            nint unstored = (pitch + ((edge[1].Index - pitch) & -goesOn) - edge->Index - 1) & (nint)((long)bits >> 63);
            carry = (bits >> 63) & (ulong)goesOn;
            Bounds.Index(edge->Index + unstored, pitch);
            for (; unstored > 0; unstored--)
            {
                words.Bits[++i] = words.Shifted[i] = ulong.MaxValue;
                words.Nodes[i] = node;
            }
        }

        nextWord = edge;
        lastNode = node;
    }
}

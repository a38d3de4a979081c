using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Runs;

/// <summary>
/// As many lines of a mask as stay in the first-level cache, end to end so that no loop has to stop at a line's end.
/// </summary>
/// <remarks><code>
///     -Pitch           0                              Length
/// _ | the line above | line 0 | line 1 | ... | last line |
///
/// So the word to the left of any word is at -1, and the one above it at -Pitch. Each plane has this layout. A line
/// ends with a blank bit: if its width is a whole number of words, it has a blank word more.
/// </code></remarks>
internal unsafe struct LineChunk
{
    private const int Words = 512;

    // Vector loads run a little past the end.
    private const int Padding = 16;

    /// <summary>Each line's first row.</summary>
    public readonly ulong* Upper;

    /// <summary>Each line's last row: the same plane, unless a line is a pair.</summary>
    public readonly ulong* Lower;

    /// <summary>Where each line's runs begin.</summary>
    public readonly ulong* Starts;

    public readonly nint Pitch;
    public readonly nint MostLines;
    public nint Length;

    /// <summary>The next chunk's pixels, to prefetch during this one's work. Null where that does not pay.</summary>
    public byte* Coming;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LineChunk(NativeBuffer<ulong> memory, int width, bool pairs)
    {
        Pitch = (width >> 6) + 1;
        MostLines = Math.Max(1, Words / (int)Pitch);

        // Each plane's line 0 begins a cache line.
        nint size = CacheLine.WholeWords(((MostLines + 1) * Pitch) + Padding);
        Starts = (ulong*)CacheLine.Align(memory.Reserve(((pairs ? 3L : 2L) * size) + CacheLine.Words) + Pitch + 1);
        Lower = Starts + size;
        Upper = pairs ? Lower + size : Lower;
        Upper[-1] = 0;
        for (nint i = -Pitch - 1; i < 0; i++)
        {
            Starts[i] = Lower[i] = 0;
        }
    }

    /// <summary>Makes the last line the one above the next chunk.</summary>
    public readonly void Advance()
    {
        for (nint i = -Pitch; i < 0; i++)
        {
            Starts[i] = Starts[Length + i];
            Lower[i] = Lower[Length + i];
        }
    }
}

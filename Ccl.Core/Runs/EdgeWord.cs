using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Ccl.Core.Runs;

/// <summary>
/// 64 columns of a line in which something changes. A line is one row or, in block order, a pair of rows, whose runs
/// are those of the two rows ORed. Words that only repeat the pixel before them are not stored, so memory follows
/// the runs.
/// </summary>
internal struct EdgeWord
{
    /// <summary>Where the line's runs begin. Each run is one union-find node, in this order.</summary>
    public ulong Starts;

    /// <summary>The foreground of the line's first row.</summary>
    public ulong Upper;

    /// <summary>The foreground of the line's second row, when it has one.</summary>
    public ulong Lower;

    public int Index;

    /// <summary>The line's first row; -1 ends the list.</summary>
    public int Y;

    /// <summary><see cref="Y"/> above <see cref="Index"/>, which orders the words of a band.</summary>
    [UnscopedRef]
    public ref ulong Place
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<int, ulong>(ref Index);
    }
}

using System.Runtime.CompilerServices;

namespace Ccl.Core.Runtime;

/// <summary>Aligns to a cache line, which is also the widest vector.</summary>
internal static unsafe class CacheLine
{
    public const int Bytes = 64, Words = Bytes / sizeof(ulong);

    /// <summary>Rounds up to whole lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint WholeWords(nint words) => (words + Words - 1) & -Words;

    /// <summary>The first line that begins at or after an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void* Align(void* address) => (void*)(((nint)address + Bytes - 1) & -Bytes);

    /// <summary>Room for <paramref name="words"/>, starting on a line.</summary>
    public static ulong* Reserve(NativeBuffer<ulong> buffer, long words) =>
        (ulong*)Align(buffer.Reserve(words + Words));
}

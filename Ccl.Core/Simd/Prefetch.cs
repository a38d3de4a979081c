using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>Asks for memory ahead of its use, as the processor does not across pages. A hint never faults.</summary>
internal static unsafe class Prefetch
{
    private const int Bytes = 6144;

    /// <summary>How far ahead to look: an even number of rows or, in a very long row, along it.</summary>
    public static nint Distance(nint stride, long rowBytes) =>
        rowBytes > 4 * Bytes ? Bytes : stride * 2 * (nint)((Bytes / (2 * rowBytes)) + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>Asks for 1, 2 or 4 lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Lines(byte* first, int count)
    {
        Line(first);
        if (count > 1)
        {
            Line(first + 64);
        }

        if (count > 2)
        {
            Line(first + 128);
            Line(first + 192);
        }
    }
}

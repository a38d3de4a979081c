using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>Asks for memory ahead of its use, which the processor does not do across pages. A hint never faults.</summary>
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
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Simd;

/// <summary>Operations on the bits of whole words.</summary>
internal static class WordBits
{
    /// <summary>A bit for each of eight words that are all ones or all zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(Vector256<ulong> low, Vector256<ulong> high) =>
        low.ExtractMostSignificantBits() + (high.ExtractMostSignificantBits() << 4);

    /// <summary>
    /// Moves bit i of <paramref name="bits"/> to the i-th set bit of <paramref name="places"/>. The instruction for
    /// this takes hundreds of cycles on AMD processors before Zen 3.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Deposit(ulong bits, ulong places)
    {
        ulong deposited = 0;
        for (; bits != 0; bits >>= 1, places &= places - 1)
        {
            deposited |= places & (0 - places) & (0 - (bits & 1));
        }

        return deposited;
    }
}

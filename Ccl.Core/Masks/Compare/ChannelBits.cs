using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Masks.Compare;

/// <summary>Turns a bit for each channel into a bit for each pixel, which is set if any of its channels' is.</summary>
/// <remarks>
/// <code>
///    channels         b g r b g r b g r
///    OR the next two  0 . . 1 . . 2 . .
///    gather           0 1 2
/// </code>
/// </remarks>
internal static class ChannelBits
{
    private const ulong Seconds = 0x5555555555555555, Thirds = 0x9249249249249249;

    /// <summary>Whether one quick instruction gathers bits. AMD's takes hundreds of cycles before Zen 3.</summary>
    public static readonly bool HasQuickGather = Bmi2.X64.IsSupported && !IsEarlyZen();

    /// <summary>32 pixels of two bits each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfTwo(ulong bits, bool quick)
    {
        bits |= bits >> 1;
        if (quick)
        {
            return Bmi2.X64.ParallelBitExtract(bits, Seconds);
        }

        bits &= Seconds;
        bits = (bits | (bits >> 1)) & 0x3333333333333333;
        bits = (bits | (bits >> 2)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits >> 4)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits >> 8)) & 0x0000FFFF0000FFFF;
        return (uint)(bits | (bits >> 16));
    }

    /// <summary>
    /// 64 pixels of three channels. Pixels 21 and 42 each lie across two words, so both give a part of their bit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfThree(ulong first, ulong second, ulong third, bool quick)
    {
        // Once spread, bit 0 of the second word holds the rest of pixel 21. Bit 0 of the third is the rest of pixel 42
        // as it is.
        ulong rest = (((second | (second >> 1)) & 1) << 21) | ((third & 1) << 42);
        return OfThree(first, quick) | (OfThree(second >> 2, quick) << 22) | (OfThree(third >> 1, quick) << 43) | rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfThree(ulong bits, bool quick)
    {
        bits |= (bits >> 1) | (bits >> 2);
        if (quick)
        {
            return Bmi2.X64.ParallelBitExtract(bits, Thirds);
        }

        bits &= Thirds;
        bits = (bits | (bits >> 2)) & 0x30C30C30C30C30C3;
        bits = (bits | (bits >> 4)) & 0xF00F00F00F00F00F;
        bits = (bits | (bits >> 8)) & 0x00FF0000FF0000FF;
        bits = (bits | (bits >> 16)) & 0x00FF00000000FFFF;
        return (uint)(bits | (bits >> 32));
    }

    private static bool IsEarlyZen()
    {
        const int Intel = 0x756E6547, Zen3 = 0x19;
        int signature = X86Base.CpuId(1, 0).Eax;
        int family = ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF);
        return X86Base.CpuId(0, 0).Ebx != Intel && family < Zen3;
    }
}

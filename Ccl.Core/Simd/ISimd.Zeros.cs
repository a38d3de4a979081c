using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Simd;

internal unsafe partial interface ISimd
{
    /// <summary>
    /// Stores which of 64 bytes are zero. Narrow vectors store their parts, which saves joining them.
    /// </summary>
    /// <remarks>The word is a constant, which becomes part of each address.</remarks>
    static abstract void StoreZeros(byte* pixels, ulong* words, int word);
}

internal readonly unsafe partial struct Simd128
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreZeros(byte* pixels, ulong* words, int word)
    {
        ((ushort*)words)[4 * word] = Zeros(pixels + (64 * word));
        ((ushort*)words)[(4 * word) + 1] = Zeros(pixels + ((64 * word) + 16));
        ((ushort*)words)[(4 * word) + 2] = Zeros(pixels + ((64 * word) + 32));
        ((ushort*)words)[(4 * word) + 3] = Zeros(pixels + ((64 * word) + 48));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ushort Zeros(byte* part) =>
            (ushort)Vector128.Equals(Vector128.Load(part), Vector128<byte>.Zero).ExtractMostSignificantBits();
    }
}

internal readonly unsafe partial struct Simd256
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreZeros(byte* pixels, ulong* words, int word)
    {
        ((uint*)words)[2 * word] =
            Vector256.Equals(Vector256.Load(pixels + (64 * word)), default).ExtractMostSignificantBits();
        ((uint*)words)[(2 * word) + 1] =
            Vector256.Equals(Vector256.Load(pixels + ((64 * word) + 32)), default).ExtractMostSignificantBits();
    }
}

internal readonly unsafe partial struct Simd512
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreZeros(byte* pixels, ulong* words, int word) =>
        words[word] = Match(pixels + (64 * word), (byte)0);
}

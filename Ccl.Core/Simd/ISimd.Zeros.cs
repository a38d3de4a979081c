using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Simd;

internal unsafe partial interface ISimd
{
    /// <summary>Stores which of 64 bytes are zero. Narrow vectors store their parts, which saves joining them.</summary>
    static abstract void StoreZeros(byte* pixels, ulong* word);
}

internal readonly unsafe partial struct Simd128
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreZeros(byte* pixels, ulong* word)
    {
        ((ushort*)word)[0] = Zeros(pixels);
        ((ushort*)word)[1] = Zeros(pixels + 16);
        ((ushort*)word)[2] = Zeros(pixels + 32);
        ((ushort*)word)[3] = Zeros(pixels + 48);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ushort Zeros(byte* part) =>
            (ushort)Vector128.Equals(Vector128.Load(part), Vector128<byte>.Zero).ExtractMostSignificantBits();
    }
}

internal readonly unsafe partial struct Simd256
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreZeros(byte* pixels, ulong* word)
    {
        Vector256<byte> zero = Vector256<byte>.Zero;
        ((uint*)word)[0] = Vector256.Equals(Vector256.Load(pixels), zero).ExtractMostSignificantBits();
        ((uint*)word)[1] = Vector256.Equals(Vector256.Load(pixels + 32), zero).ExtractMostSignificantBits();
    }
}

internal readonly unsafe partial struct Simd512
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreZeros(byte* pixels, ulong* word) => *word = Match(pixels, (byte)0);
}

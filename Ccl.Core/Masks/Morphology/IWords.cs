using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Masks.Morphology;

/// <summary>A vector of 64-bit words, at one width.</summary>
internal unsafe interface IWords<TSelf>
    where TSelf : unmanaged, IWords<TSelf>
{
    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf Repeat(ulong word);

    static abstract TSelf Load(byte* words);

    /// <summary>The words that begin 1 to 63 bits after <paramref name="words"/>.</summary>
    static abstract TSelf Load(byte* words, int shift);

    void Store(byte* words, TSelf flip);
}

internal readonly unsafe struct Words128(Vector128<ulong> bits) : IWords<Words128>
{
    private readonly Vector128<ulong> bits = bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words128 operator |(Words128 left, Words128 right) => new(left.bits | right.bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words128 Repeat(ulong word) => new(Vector128.Create(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words128 Load(byte* words) => new(Vector128.Load((ulong*)words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words128 Load(byte* words, int shift) => new((Load(words).bits >>> shift) | (Load(words + 8).bits << (64 - shift)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(byte* words, Words128 flip) => (bits ^ flip.bits).Store((ulong*)words);
}

internal readonly unsafe struct Words256(Vector256<ulong> bits) : IWords<Words256>
{
    private readonly Vector256<ulong> bits = bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 operator |(Words256 left, Words256 right) => new(left.bits | right.bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 Repeat(ulong word) => new(Vector256.Create(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 Load(byte* words) => new(Vector256.Load((ulong*)words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 Load(byte* words, int shift) => new((Load(words).bits >>> shift) | (Load(words + 8).bits << (64 - shift)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(byte* words, Words256 flip) => (bits ^ flip.bits).Store((ulong*)words);
}

internal readonly unsafe struct Words512(Vector512<ulong> bits) : IWords<Words512>
{
    private readonly Vector512<ulong> bits = bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 operator |(Words512 left, Words512 right) => new(left.bits | right.bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 Repeat(ulong word) => new(Vector512.Create(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 Load(byte* words) => new(Vector512.Load((ulong*)words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 Load(byte* words, int shift) => new((Load(words).bits >>> shift) | (Load(words + 8).bits << (64 - shift)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(byte* words, Words512 flip) => (bits ^ flip.bits).Store((ulong*)words);
}

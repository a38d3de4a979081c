using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

internal readonly unsafe partial struct Simd512(Vector512<byte> bytes) : ISimd<Simd512>
{
    private readonly Vector512<byte> bytes = bytes;

    private Simd256 Lower => new(bytes.GetLower());

    private Simd256 Upper => new(bytes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 operator &(Simd512 left, Simd512 right) => new(left.bytes & right.bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 operator |(Simd512 left, Simd512 right) => new(left.bytes | right.bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 operator ^(Simd512 left, Simd512 right) => new(left.bytes ^ right.bytes);

    public static TResult Create<TResult>(IVectorFactory<TResult> factory) => factory.Create<Simd512>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Load(void* source) => new(Vector512.Load((byte*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 LoadLanes(byte* source, int stride) =>
        Join(Simd256.LoadLanes(source, stride), Simd256.LoadLanes(source + (2 * stride), stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 LoadWidened(byte* source) =>
        Avx512F.IsSupported
            ? new(Avx512F.ConvertToVector512Int32(Vector128.Load(source)).AsByte())
            : Join(Simd256.LoadWidened(source), Simd256.LoadWidened(source + 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(void* target, Simd512 value) => value.bytes.Store((byte*)target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Repeat<T>(T element) => new(Vector512.Create(element).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 RepeatLane(ulong low, ulong high) =>
        new(Vector512.Create(low, high, low, high, low, high, low, high).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 RepeatLast(Simd512 value) =>
        new(Vector512.Shuffle(value.bytes.AsInt32(), Vector512.Create(15)).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Add<T>(Simd512 left, Simd512 right) =>
        new((left.bytes.As<byte, T>() + right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Subtract<T>(Simd512 left, Simd512 right) =>
        new((left.bytes.As<byte, T>() - right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Multiply<T>(Simd512 left, Simd512 right) =>
        new((left.bytes.As<byte, T>() * right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 MultiplyBytePairs(Simd512 bytes, Simd512 weights) => Avx512BW.IsSupported
        ? new(Avx512BW.MultiplyAddAdjacent(bytes.bytes, weights.bytes.AsSByte()).AsByte())
        : Join(Simd256.MultiplyBytePairs(bytes.Lower, weights.Lower),
            Simd256.MultiplyBytePairs(bytes.Upper, weights.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 MultiplyShortPairs(Simd512 left, Simd512 right) => Avx512BW.IsSupported
        ? new(Avx512BW.MultiplyAddAdjacent(left.bytes.AsInt16(), right.bytes.AsInt16()).AsByte())
        : Join(Simd256.MultiplyShortPairs(left.Lower, right.Lower),
            Simd256.MultiplyShortPairs(left.Upper, right.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 MultiplyRounded(Simd512 left, Simd512 right) => Avx512BW.IsSupported
        ? new(Avx512BW.MultiplyHighRoundScale(left.bytes.AsInt16(), right.bytes.AsInt16()).AsByte())
        : Join(Simd256.MultiplyRounded(left.Lower, right.Lower),
            Simd256.MultiplyRounded(left.Upper, right.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 NarrowLanes<T>(Simd512 first, Simd512 second)
    {
        if (!Avx512BW.IsSupported)
        {
            return Join(
                Simd256.NarrowLanes<T>(first.Lower, second.Lower), Simd256.NarrowLanes<T>(first.Upper, second.Upper));
        }

        Vector512<byte> a = first.bytes, b = second.bytes;
        return new(typeof(T) == typeof(short) ? Avx512BW.PackSignedSaturate(a.AsInt32(), b.AsInt32()).AsByte()
            : typeof(T) == typeof(sbyte) ? Avx512BW.PackSignedSaturate(a.AsInt16(), b.AsInt16()).AsByte()
            : Avx512BW.PackUnsignedSaturate(a.AsInt16(), b.AsInt16()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Divide<T>(Simd512 left, Simd512 right) =>
        new((left.bytes.As<byte, T>() / right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Min<T>(Simd512 left, Simd512 right) =>
        new(Vector512.Min(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Max<T>(Simd512 left, Simd512 right) =>
        new(Vector512.Max(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Equal<T>(Simd512 left, Simd512 right) =>
        new(Vector512.Equals(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Above<T>(Simd512 left, Simd512 right) =>
        new(Vector512.GreaterThan(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 AtLeast<T>(Simd512 left, Simd512 right) =>
        new(Vector512.GreaterThanOrEqual(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 ShiftLeft<T>(Simd512 value, int count) => new((value.bytes.As<byte, T>() << count).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 ShiftRight<T>(Simd512 value, int count) => new((value.bytes.As<byte, T>() >> count).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 ToSingle(Simd512 value) => new(Vector512.ConvertToSingle(value.bytes.AsInt32()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 RunningSum(Simd512 value)
    {
        Simd256 lower = Simd256.RunningSum(value.Lower);
        return Join(lower, Simd256.Add<int>(Simd256.RunningSum(value.Upper), Simd256.RepeatLast(lower)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 ShuffleLanes(Simd512 value, Simd512 indices) =>
        Avx512BW.IsSupported
            ? new(Avx512BW.Shuffle(value.bytes, indices.bytes))
            : Join(Simd256.ShuffleLanes(value.Lower, indices.Lower), Simd256.ShuffleLanes(value.Upper, indices.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Signs<T>(Simd512 value) => value.bytes.As<byte, T>().ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 FromBits(ulong bits)
    {
        const ulong Ones = 0x0101010101010101;
        Simd512 owners =
            new(Vector512.Create(0, Ones, 2 * Ones, 3 * Ones, 4 * Ones, 5 * Ones, 6 * Ones, 7 * Ones).AsByte());
        Simd512 each = Repeat(0x8040201008040201);
        return Equal<byte>(ShuffleLanes(Repeat(bits), owners) & each, each);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Simd512 Join(Simd256 lower, Simd256 upper) => new(Vector512.Create(lower.Bytes, upper.Bytes));
}

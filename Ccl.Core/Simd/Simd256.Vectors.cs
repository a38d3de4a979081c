using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

internal readonly unsafe partial struct Simd256(Vector256<byte> bytes) : ISimd<Simd256>
{
    private readonly Vector256<byte> bytes = bytes;

    public Vector256<byte> Bytes => bytes;

    private Simd128 Lower => new(bytes.GetLower());

    private Simd128 Upper => new(bytes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 operator &(Simd256 left, Simd256 right) => new(left.bytes & right.bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 operator |(Simd256 left, Simd256 right) => new(left.bytes | right.bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 operator ^(Simd256 left, Simd256 right) => new(left.bytes ^ right.bytes);

    public static TResult Create<TResult>(IVectorFactory<TResult> factory) => factory.Create<Simd256>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Load(void* source) => new(Vector256.Load((byte*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 LoadLanes(byte* source, int stride) =>
        new(Vector256.Create(Vector128.Load(source), Vector128.Load(source + stride)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 LoadWidened(byte* source) =>
        Avx2.IsSupported
            ? new(Avx2.ConvertToVector256Int32(source).AsByte())
            : Join(Simd128.LoadWidened(source), Simd128.LoadWidened(source + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(void* target, Simd256 value) => value.bytes.Store((byte*)target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Repeat<T>(T element) => new(Vector256.Create(element).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 RepeatLane(ulong low, ulong high) => new(Vector256.Create(low, high, low, high).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 RepeatLast(Simd256 value) =>
        new(Vector256.Shuffle(value.bytes.AsInt32(), Vector256.Create(7)).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Add<T>(Simd256 left, Simd256 right) =>
        new((left.bytes.As<byte, T>() + right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Subtract<T>(Simd256 left, Simd256 right) =>
        new((left.bytes.As<byte, T>() - right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Multiply<T>(Simd256 left, Simd256 right) =>
        new((left.bytes.As<byte, T>() * right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 MultiplyBytePairs(Simd256 bytes, Simd256 weights) => Avx2.IsSupported
        ? new(Avx2.MultiplyAddAdjacent(bytes.bytes, weights.bytes.AsSByte()).AsByte())
        : Join(Simd128.MultiplyBytePairs(bytes.Lower, weights.Lower),
            Simd128.MultiplyBytePairs(bytes.Upper, weights.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 MultiplyShortPairs(Simd256 left, Simd256 right) => Avx2.IsSupported
        ? new(Avx2.MultiplyAddAdjacent(left.bytes.AsInt16(), right.bytes.AsInt16()).AsByte())
        : Join(Simd128.MultiplyShortPairs(left.Lower, right.Lower),
            Simd128.MultiplyShortPairs(left.Upper, right.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 MultiplyRounded(Simd256 left, Simd256 right) => Avx2.IsSupported
        ? new(Avx2.MultiplyHighRoundScale(left.bytes.AsInt16(), right.bytes.AsInt16()).AsByte())
        : Join(Simd128.MultiplyRounded(left.Lower, right.Lower),
            Simd128.MultiplyRounded(left.Upper, right.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 NarrowLanes<T>(Simd256 first, Simd256 second)
    {
        if (!Avx2.IsSupported)
        {
            return Join(
                Simd128.NarrowLanes<T>(first.Lower, second.Lower), Simd128.NarrowLanes<T>(first.Upper, second.Upper));
        }

        Vector256<byte> a = first.bytes, b = second.bytes;
        return new(typeof(T) == typeof(short) ? Avx2.PackSignedSaturate(a.AsInt32(), b.AsInt32()).AsByte()
            : typeof(T) == typeof(sbyte) ? Avx2.PackSignedSaturate(a.AsInt16(), b.AsInt16()).AsByte()
            : Avx2.PackUnsignedSaturate(a.AsInt16(), b.AsInt16()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Divide<T>(Simd256 left, Simd256 right) =>
        new((left.bytes.As<byte, T>() / right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Min<T>(Simd256 left, Simd256 right) =>
        new(Vector256.Min(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Max<T>(Simd256 left, Simd256 right) =>
        new(Vector256.Max(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Equal<T>(Simd256 left, Simd256 right) =>
        new(Vector256.Equals(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Above<T>(Simd256 left, Simd256 right) =>
        new(Vector256.GreaterThan(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 AtLeast<T>(Simd256 left, Simd256 right) =>
        new(Vector256.GreaterThanOrEqual(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 ShiftLeft<T>(Simd256 value, int count) => new((value.bytes.As<byte, T>() << count).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 ShiftRight<T>(Simd256 value, int count) => new((value.bytes.As<byte, T>() >> count).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 ToSingle(Simd256 value) => new(Vector256.ConvertToSingle(value.bytes.AsInt32()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 RunningSum(Simd256 value)
    {
        if (!Avx2.IsSupported)
        {
            Simd128 lower = Simd128.RunningSum(value.Lower);
            return Join(lower, Simd128.Add<int>(Simd128.RunningSum(value.Upper), Simd128.RepeatLast(lower)));
        }

        Vector256<int> sums = value.bytes.AsInt32() + (value.bytes.AsUInt64() << 32).AsInt32();
        sums += Avx2.Shuffle(sums, 0b01_01_01_01) & Vector256.Create(0, 0, -1, -1, 0, 0, -1, -1);
        Vector256<int> lanes = Avx2.Shuffle(sums, 0b11_11_11_11);
        return new((sums + Avx2.Permute2x128(lanes, lanes, 0x08)).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 ShuffleLanes(Simd256 value, Simd256 indices) =>
        Avx2.IsSupported
            ? new(Avx2.Shuffle(value.bytes, indices.bytes))
            : Join(Simd128.ShuffleLanes(value.Lower, indices.Lower), Simd128.ShuffleLanes(value.Upper, indices.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Signs<T>(Simd256 value) => value.bytes.As<byte, T>().ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 FromBits(ulong bits)
    {
        const ulong Ones = 0x0101010101010101;
        Simd256 owners = new(Vector256.Create(0, Ones, 2 * Ones, 3 * Ones).AsByte());
        Simd256 each = Repeat(0x8040201008040201);
        return Equal<byte>(ShuffleLanes(Repeat(bits), owners) & each, each);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Simd256 Join(Simd128 lower, Simd128 upper) => new(Vector256.Create(lower.Bytes, upper.Bytes));
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

internal readonly unsafe partial struct Simd128(Vector128<byte> bytes) : ISimd<Simd128>
{
    private readonly Vector128<byte> bytes = bytes;

    public Vector128<byte> Bytes => bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 operator &(Simd128 left, Simd128 right) => new(left.bytes & right.bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 operator |(Simd128 left, Simd128 right) => new(left.bytes | right.bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 operator ^(Simd128 left, Simd128 right) => new(left.bytes ^ right.bytes);

    public static TResult Create<TResult>(IVectorFactory<TResult> factory) => factory.Create<Simd128>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Load(void* source) => new(Vector128.Load((byte*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 LoadLanes(byte* source, int stride) => Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 LoadWidened(byte* source) =>
        new(Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(uint*)source).AsByte())).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(void* target, Simd128 value) => value.bytes.Store((byte*)target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Repeat<T>(T element) => new(Vector128.Create(element).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 RepeatLane(ulong low, ulong high) => new(Vector128.Create(low, high).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 RepeatLast(Simd128 value) =>
        new(Vector128.Shuffle(value.bytes.AsInt32(), Vector128.Create(3)).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Add<T>(Simd128 left, Simd128 right) =>
        new((left.bytes.As<byte, T>() + right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Subtract<T>(Simd128 left, Simd128 right) =>
        new((left.bytes.As<byte, T>() - right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Multiply<T>(Simd128 left, Simd128 right) =>
        new((left.bytes.As<byte, T>() * right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 MultiplyBytePairs(Simd128 bytes, Simd128 weights)
    {
        if (Ssse3.IsSupported)
        {
            return new(Ssse3.MultiplyAddAdjacent(bytes.bytes, weights.bytes.AsSByte()).AsByte());
        }

        Vector128<short> pairs = bytes.bytes.AsInt16(), factors = weights.bytes.AsInt16();
        return new((((pairs << 8 >>> 8) * (factors << 8 >> 8)) + ((pairs >>> 8) * (factors >> 8))).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 MultiplyShortPairs(Simd128 left, Simd128 right)
    {
        if (Sse2.IsSupported)
        {
            return new(Sse2.MultiplyAddAdjacent(left.bytes.AsInt16(), right.bytes.AsInt16()).AsByte());
        }

        Vector128<int> a = left.bytes.AsInt32(), b = right.bytes.AsInt32();
        return new((((a << 16 >> 16) * (b << 16 >> 16)) + ((a >> 16) * (b >> 16))).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 MultiplyRounded(Simd128 left, Simd128 right)
    {
        Vector128<short> a = left.bytes.AsInt16(), b = right.bytes.AsInt16();
        if (Ssse3.IsSupported)
        {
            return new(Ssse3.MultiplyHighRoundScale(a, b).AsByte());
        }

        var half = Vector128.Create(1 << 14);
        Vector128<int> lower = (Vector128.WidenLower(a) * Vector128.WidenLower(b)) + half;
        Vector128<int> upper = (Vector128.WidenUpper(a) * Vector128.WidenUpper(b)) + half;
        return new(Vector128.Narrow(lower >> 15, upper >> 15).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 NarrowLanes<T>(Simd128 first, Simd128 second)
    {
        Vector128<byte> a = first.bytes, b = second.bytes;
        if (!Sse2.IsSupported)
        {
            return new(typeof(T) == typeof(short)
                ? Vector128.Narrow(a.AsInt32(), b.AsInt32()).AsByte()
                : Vector128.Narrow(a.AsUInt16(), b.AsUInt16()));
        }

        return new(typeof(T) == typeof(short) ? Sse2.PackSignedSaturate(a.AsInt32(), b.AsInt32()).AsByte()
            : typeof(T) == typeof(sbyte) ? Sse2.PackSignedSaturate(a.AsInt16(), b.AsInt16()).AsByte()
            : Sse2.PackUnsignedSaturate(a.AsInt16(), b.AsInt16()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Divide<T>(Simd128 left, Simd128 right) =>
        new((left.bytes.As<byte, T>() / right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Min<T>(Simd128 left, Simd128 right) =>
        new(Vector128.Min(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Max<T>(Simd128 left, Simd128 right) =>
        new(Vector128.Max(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Equal<T>(Simd128 left, Simd128 right) =>
        new(Vector128.Equals(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Above<T>(Simd128 left, Simd128 right) =>
        new(Vector128.GreaterThan(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 AtLeast<T>(Simd128 left, Simd128 right) =>
        new(Vector128.GreaterThanOrEqual(left.bytes.As<byte, T>(), right.bytes.As<byte, T>()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 ShiftLeft<T>(Simd128 value, int count) => new((value.bytes.As<byte, T>() << count).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 ShiftRight<T>(Simd128 value, int count) => new((value.bytes.As<byte, T>() >> count).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 ToSingle(Simd128 value) => new(Vector128.ConvertToSingle(value.bytes.AsInt32()).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 RunningSum(Simd128 value)
    {
        Vector128<int> sums = value.bytes.AsInt32() + (value.bytes.AsUInt64() << 32).AsInt32();
        return new((sums + (Vector128.Shuffle(sums, Vector128.Create(1)) & Vector128.Create(0, 0, -1, -1))).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 ShuffleLanes(Simd128 value, Simd128 indices) => new(Shuffle(value.bytes, indices.bytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Signs<T>(Simd128 value) => value.bytes.As<byte, T>().ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 FromBits(ulong bits)
    {
        const ulong Ones = 0x0101010101010101;
        Simd128 owners = new(Vector128.Create(0, Ones).AsByte());
        Simd128 each = Repeat(0x8040201008040201);
        return Equal<byte>(ShuffleLanes(Repeat(bits), owners) & each, each);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>SSE, Arm's NEON, or the runtime's software fallback.</summary>
internal readonly unsafe partial struct Simd128 : ISimd
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T value)
        where T : unmanaged
    {
        Vector128<T> wanted = Vector128.Create(value);
        ulong bits = Vector128.Equals(Vector128.Load(elements), wanted).ExtractMostSignificantBits();
        for (int i = Vector128<T>.Count; i < 64; i += Vector128<T>.Count)
        {
            bits |= (ulong)Vector128.Equals(Vector128.Load(elements + i), wanted).ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Match<T>(T* elements, T* others)
        where T : unmanaged
    {
        ulong bits = 0;
        for (int i = 0; i < 64; i += Vector128<T>.Count)
        {
            bits |= (ulong)Vector128.Equals(Vector128.Load(elements + i), Vector128.Load(others + i)).ExtractMostSignificantBits() << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(int* destination, int label)
    {
        Vector128<int> labels = Vector128.Create(label);
        for (int i = 0; i < 64; i += 16)
        {
            labels.Store(destination + i);
            labels.Store(destination + i + 4);
            labels.Store(destination + i + 8);
            labels.Store(destination + i + 12);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(int* destination, int label, ulong mask)
    {
        Vector128<int> labels = Vector128.Create(label);
        for (int first = 0; first < 64; first += 8, mask >>= 8)
        {
            Vector128<int> bits = Vector128.Create((int)mask);
            Vector128.AndNot(labels, Vector128.Equals(bits & Vector128.Create(1, 2, 4, 8), Vector128<int>.Zero)).Store(destination + first);
            Vector128.AndNot(labels, Vector128.Equals(bits & Vector128.Create(16, 32, 64, 128), Vector128<int>.Zero))
                .Store(destination + first + 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong mask)
    {
        for (int first = 0; first < 64; first += 4)
        {
            // Byte j of pixel i comes from byte 4 * step[i] + j of the labels.
            Vector128<byte> steps = Vector128.CreateScalar(*(uint*)RunSteps.Of(starts) * 4).AsByte();
            Vector128<byte> sources = Shuffle(steps, Vector128.Create(0, 0x01010101, 0x02020202, 0x03030303).AsByte())
                + Vector128.Create(0x03020100).AsByte();
            Vector128<int> runs = Shuffle(Vector128.Load(labels + (starts & 1)).AsByte(), sources).AsInt32();
            Vector128<int> clear = Vector128.Equals(Vector128.Create((int)mask) & Vector128.Create(1, 2, 4, 8), Vector128<int>.Zero);
            Vector128.AndNot(runs, clear).Store(destination + first);
            labels += (uint)BitOperations.PopCount(starts & 15);
            starts >>= 4;
            mask >>= 4;
        }
    }

    // .NET 8 has no portable shuffle that is fast for indices that vary.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Shuffle(Vector128<byte> bytes, Vector128<byte> indices) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(bytes, indices)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.VectorTableLookup(bytes, indices)
        : Vector128.Shuffle(bytes, indices);
}

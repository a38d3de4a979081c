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
            bits |= (ulong)Vector128.Equals(Vector128.Load(elements + i), Vector128.Load(others + i))
                .ExtractMostSignificantBits() << i;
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
    public static void Spread(int* destination, int* label, ulong* mask)
    {
        Vector128<int> labels = Vector128.Create(*label);
        ulong rest = *mask;
        for (int first = 0; first < 64; first += 8, rest >>= 8)
        {
            Vector128<int> bits = Vector128.Create((int)rest);
            Keep(labels, bits & Vector128.Create(1, 2, 4, 8)).Store(destination + first);
            Keep(labels, bits & Vector128.Create(16, 32, 64, 128)).Store(destination + first + 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expand(int* destination, int* labels, ulong starts, ulong* mask)
    {
        ulong rest = *mask;
        for (int first = 0; first < 64; first += 4, starts >>= 4, rest >>= 4)
        {
            labels += ulong.PopCount(starts & 15);
            Keep(Runs4(labels, starts), rest).Store(destination + first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPair(int* upper, int* lower, int* labels, ulong starts, ulong* masks)
    {
        ulong upperRest = masks[0], lowerRest = masks[1];
        for (int first = 0; first < 64; first += 4, starts >>= 4, upperRest >>= 4, lowerRest >>= 4)
        {
            labels += ulong.PopCount(starts & 15);
            Vector128<int> runs = Runs4(labels, starts);
            Keep(runs, lowerRest).Store(lower + first);
            Keep(runs, upperRest).Store(upper + first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpandPart(int* destination, int* labels, ulong starts, ulong mask, int count)
    {
        for (; count >= 4; count -= 4, destination += 4, starts >>= 4, mask >>= 4)
        {
            labels += ulong.PopCount(starts & 15);
            Keep(Runs4(labels, starts), mask).Store(destination);
        }

        for (; count > 0; count--, destination++, starts >>= 1, mask >>= 1)
        {
            labels += starts & 1;
            *destination = *labels & -(int)(mask & 1);
        }
    }

    // .NET 8 has no portable shuffle that is fast for indices that vary.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Shuffle(Vector128<byte> bytes, Vector128<byte> indices) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(bytes, indices)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.VectorTableLookup(bytes, indices)
        : Vector128.Shuffle(bytes, indices);

    /// <summary>The labels of four pixels, the last of which is in the run at <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Runs4(int* last, ulong starts)
    {
        // Byte j of pixel i comes from byte 4 * step[i] + j of the labels. The steps are those of a byte's upper half.
        Vector128<byte> steps =
            Vector128.CreateScalar((((uint*)RunSteps.Of(starts << 4))[1] - 0x04040404) * 4).AsByte();
        Vector128<byte> sources = Shuffle(steps, Vector128.Create(0, 0x01010101, 0x02020202, 0x03030303).AsByte())
            + Vector128.Create(0x03020100).AsByte();
        return Shuffle(Vector128.Load(last - 3).AsByte(), sources).AsInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Keep(Vector128<int> labels, ulong mask) =>
        Keep(labels, Vector128.Create((int)mask) & Vector128.Create(1, 2, 4, 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Keep(Vector128<int> labels, Vector128<int> bits) =>
        Vector128.AndNot(labels, Vector128.Equals(bits, Vector128<int>.Zero));
}

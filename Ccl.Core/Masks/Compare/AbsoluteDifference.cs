using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Compare;

/// <summary>OpenCV's Absdiff of two stripes, reading nothing past a row.</summary>
internal static unsafe class AbsoluteDifference<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>Writes the rows end to end, and up to a vector past the last.</summary>
    public static void Find(Plane first, Plane second, PixelFormat format, nint width, nint rows, byte* target)
    {
        Bounds.Assert(first.ElementSize == format.PixelSize && second.ElementSize == format.PixelSize);
        nint bytes = width * format.PixelSize;
        if (first.Stride == bytes && second.Stride == bytes)
        {
            (bytes, rows) = (bytes * rows, 1);
        }

        delegate*<Plane, Plane, nint, nint, byte*, void> find = format.Depth switch
        {
            PixelFormat.Byte => &Find<byte>,
            PixelFormat.UInt16 => &Find<ushort>,
            PixelFormat.Int16 => &Find<short>,
            _ => &Find<float>,
        };
        find(first, second, bytes, rows, target);
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Find<T>(Plane first, Plane second, nint bytes, nint rows, byte* target)
    {
        byte* narrowRows = stackalloc byte[2 * sizeof(TSimd)];
        nint last = Math.Max(0, bytes - sizeof(TSimd));
        for (nint y = 0; y < rows; y++, target += bytes)
        {
            byte* a = first.Row(y), b = second.Row(y);
            if (bytes < sizeof(TSimd))
            {
                Unsafe.CopyBlockUnaligned(narrowRows, a, (uint)bytes);
                Unsafe.CopyBlockUnaligned(narrowRows + sizeof(TSimd), b, (uint)bytes);
                a = narrowRows;
                b = narrowRows + sizeof(TSimd);
            }

            for (nint at = 0; at < last; at += sizeof(TSimd))
            {
                TSimd.Store(target + at, Between<T>(TSimd.Load(a + at), TSimd.Load(b + at)));
            }

            TSimd.Store(target + last, Between<T>(TSimd.Load(a + last), TSimd.Load(b + last)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TSimd Between<T>(TSimd a, TSimd b)
    {
        if (typeof(T) == typeof(float))
        {
            // NaN is above no level, and neither is minus infinity, which a range can hold.
            TSimd size = TSimd.Subtract<float>(a, b) & TSimd.Repeat(int.MaxValue);
            TSimd lowest = TSimd.Repeat(float.NegativeInfinity);
            return lowest ^ ((size ^ lowest) & TSimd.Equal<float>(size, size));
        }

        TSimd difference = TSimd.Subtract<T>(TSimd.Max<T>(a, b), TSimd.Min<T>(a, b));
        return typeof(T) == typeof(short) ? TSimd.Min<ushort>(difference, TSimd.Repeat(short.MaxValue)) : difference;
    }
}

using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// The distance map as a landscape. A pixel's place is its offset from the first. Blank columns end each row, and blank
/// rows lie above and below, so that a vector and its neighbours can be read from any pixel.
/// </summary>
/// <typeparam name="T">
/// Holds any place and any squared distance: <see langword="int"/> wherever that will do.
/// </typeparam>
internal readonly unsafe struct Relief<T>
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>Each pixel's squared distance to the background, which has 0.</summary>
    public readonly T* Heights;

    /// <summary>For each foreground pixel, a higher place in its piece. A piece's peak links to itself.</summary>
    public readonly T* Links;

    public readonly nint Pitch;
    public readonly int Width;
    public readonly int Height;

    /// <summary>Longer than any distance within the image. It stands for a background that is not there.</summary>
    public readonly T Far;

    public Relief(NativeBuffer<byte> heights, NativeBuffer<byte> links, int width, int height)
    {
        (Width, Height) = (width, height);
        Far = T.CreateTruncating((long)double.Hypot(width, height) + 1);
        Pitch = (nint)((width + (2L * Lanes) - 1) & -Lanes);
        nint margin = Pitch + Lanes;
        long length = ((long)Pitch * height) + (2L * margin);
        Heights = Aligned(heights, length) + margin;
        Links = Aligned(links, length) + margin;
        Clear(Heights - margin, margin);
        Clear(Heights + (Pitch * height), margin);
    }

    public static int Lanes => Vector256<T>.Count;

    /// <summary>0, 1, 2 and so on.</summary>
    public static Vector256<T> Steps
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => sizeof(T) == sizeof(int)
            ? Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7).As<int, T>()
            : Vector256.Create(0L, 1, 2, 3).As<long, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> All(long value) => Vector256.Create(Narrow(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Narrow(long value) =>
        sizeof(T) == sizeof(int) ? Unsafe.BitCast<int, T>((int)value) : Unsafe.BitCast<long, T>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Widen(T value) =>
        sizeof(T) == sizeof(int) ? Unsafe.BitCast<T, int>(value) : Unsafe.BitCast<T, long>(value);

    public static T* Aligned(NativeBuffer<byte> buffer, long length) =>
        (T*)(((nint)buffer.Reserve((length + Lanes) * sizeof(T)) + Vector256<byte>.Count - 1) & -Vector256<byte>.Count);

    public static void Clear(T* first, nint length) =>
        NativeMemory.Clear(first, (nuint)length * (nuint)sizeof(T));

    [Conditional(Bounds.Symbol)]
    public void AssertInside(long place) => Bounds.Index(place, (long)Pitch * Height);

    /// <summary>Follows the links to a peak, and points all on the way at it. That is safe in a race.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PeakOf(long place)
    {
        T* links = Links;
        long peak = place;
        for (long next; (next = Widen(links[peak])) != peak; peak = next)
        {
            AssertInside(next);
        }

        while (place != peak)
        {
            long next = Widen(links[place]);
            links[place] = Narrow(peak);
            place = next;
        }

        return peak;
    }

    /// <summary>
    /// Gives each pixel of a row its component plus 1, and the background 0. Any row may be asked for.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void PaintComponents(RunList runs, int y, T* row)
    {
        for (nint x = 0; x < Pitch; x += Lanes)
        {
            Vector256<T>.Zero.Store(row + x);
        }

        if ((uint)y >= (uint)Height)
        {
            return;
        }

        for (ComponentRun* run = runs.From(y), end = runs.From(y + 1); run < end; run++)
        {
            Bounds.Assert(run->Start < run->End && run->End <= Width);
            Vector256<T> component = All(run->Component + 1L);
            T* next = row + run->Start, after = row + run->End;
            do
            {
                component.Store(next);
                next += Lanes;
            }
            while (next < after);
            Vector256<T>.Zero.Store(after);
        }
    }
}

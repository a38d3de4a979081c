using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// The first half of the exact distance transform: how far each pixel is from the edge of its component, straight up or
/// down. Each band counts down its own rows, the counts cross the seams, and each band counts back up.
/// </summary>
internal static unsafe class ColumnDistances<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private static int Lanes => Relief<T>.Lanes;

    /// <summary>
    /// Sets each height to the pixel's number in its unbroken stretch of the column, within the band.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public static void CountDown(in Relief<T> relief, RunList runs, SplitBand band, bool componentsAbut)
    {
        nint pitch = relief.Pitch;
        T* above = Relief<T>.Aligned(band.Rows, 2L * pitch), here = above + pitch;
        var seams = new Seams(band, pitch);
        relief.PaintComponents(runs, Math.Max(0, band.Top - 1), above);
        relief.PaintComponents(runs, band.Top, here);
        T* counts = relief.Heights + (band.Top * pitch), heads = seams.Heads;
        for (nint x = 0; x < pitch; x += Lanes)
        {
            Vector256<T> component = Vector256.Load(here + x);
            Vector256<T> isSet = Vector256.GreaterThan(component, Vector256<T>.Zero);
            (isSet & Vector256.Equals(component, Vector256.Load(above + x))).Store(seams.Crossing + x);
            (-isSet).Store(counts + x);
            (-isSet).Store(heads + x);
        }

        bool hasUnbroken = true;
        for (int y = band.Top + 1; y < band.Bottom; y++)
        {
            counts += pitch;
            Relief<T>.Clear(counts, pitch);
            CountRuns(runs.From(y), runs.From(y + 1), counts, pitch, componentsAbut ? here : null);
            if (componentsAbut)
            {
                relief.PaintComponents(runs, y, here);
            }

            hasUnbroken = hasUnbroken && LengthenHeads(counts, heads, y - band.Top + 1, pitch);
        }
    }

    /// <summary>Finds how far each column's stretch goes on beyond each band. Beyond the image it has no end.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void CrossSeams(in Relief<T> relief, ReadOnlySpan<SplitBand> bands)
    {
        nint pitch = relief.Pitch;
        Vector256<T> far = Vector256.Create(relief.Far);
        T* top = new Seams(bands[0], pitch).Above, bottom = new Seams(bands[^1], pitch).Below;
        T* lastRow = relief.Heights + ((relief.Height - 1) * pitch);
        for (nint x = 0; x < pitch; x += Lanes)
        {
            far.Store(top + x);
            (far & Vector256.GreaterThan(Vector256.Load(lastRow + x), Vector256<T>.Zero)).Store(bottom + x);
        }

        for (int i = 1; i < bands.Length; i++)
        {
            Seams upper = new(bands[i - 1], pitch), lower = new(bands[i], pitch);
            T* tails = relief.Heights + ((bands[i].Top - 1) * pitch);
            Carry(bands[i - 1], tails, upper.Above, lower.Crossing, lower.Above, pitch);
        }

        for (int i = bands.Length - 1; i > 0; i--)
        {
            Seams upper = new(bands[i - 1], pitch), lower = new(bands[i], pitch);
            Carry(bands[i], lower.Heads, lower.Below, lower.Crossing, upper.Below, pitch);
        }
    }

    /// <summary>
    /// Writes the squared distances of row <paramref name="y"/>, but only in the vectors that have any foreground. Rows
    /// must come from the bottom up.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public static void CountUp(in Relief<T> relief, RunList runs, SplitBand band, int y, T* squares)
    {
        nint pitch = relief.Pitch, x = 0;
        var seams = new Seams(band, pitch);
        T* counts = relief.Heights + (y * pitch), above = seams.Above, below = seams.Below;
        Vector256<T> unbroken = Relief<T>.All(y - band.Top + 1), far = Vector256.Create(relief.Far);
        Vector256<T> one = Vector256<T>.One;
        for (ComponentRun* run = runs.From(y), last = runs.From(y + 1); run < last; run++)
        {
            nint end = run->End;
            Bounds.Assert(end + Lanes <= pitch);
            for (x = Math.Max(x, run->Start & -Lanes); x < end; x += Lanes)
            {
                Vector256<T> count = Vector256.Load(counts + x), down = Vector256.Load(below + x) + one;
                Vector256<T> up = count + (Vector256.Load(above + x) & Vector256.Equals(count, unbroken));
                Vector256<T> distance = Vector256.Min(Vector256.Min(up, down), far);
                (distance * distance).Store(squares + x);

                // A stretch's top pixel leaves 0, so the background above it has nothing to do.
                (down & Vector256.GreaterThan(count, one)).Store(below + x);
            }
        }
    }

    /// <summary>Counts on from the row above. Its components are needed only if they may abut.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void CountRuns(ComponentRun* run, ComponentRun* last, T* counts, nint pitch, T* componentsAbove)
    {
        for (T* countsAbove = counts - pitch; run < last; run++)
        {
            nint x = run->Start, end = run->End;
            Bounds.Assert(x < end && end + Lanes <= pitch);
            do
            {
                Vector256<T> count = Vector256.Load(countsAbove + x);
                if (componentsAbove != null)
                {
                    count &= Vector256.Equals(Vector256.Load(componentsAbove + x), Relief<T>.All(run->Component + 1L));
                }

                (count + Vector256<T>.One).Store(counts + x);
                x += Lanes;
            }
            while (x < end);
            Vector256<T>.Zero.Store(counts + end);
        }
    }

    /// <summary>Returns whether any stretch still reaches from the band's first row to this one.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static bool LengthenHeads(T* counts, T* heads, int rows, nint pitch)
    {
        Vector256<T> unbroken = Relief<T>.All(rows), any = Vector256<T>.Zero;
        for (nint x = 0; x < pitch; x += Lanes)
        {
            Vector256<T> goesOn = Vector256.Equals(Vector256.Load(counts + x), unbroken);
            (Vector256.Load(heads + x) - goesOn).Store(heads + x);
            any |= goesOn;
        }

        return any != Vector256<T>.Zero;
    }

    /// <summary>
    /// A stretch that crosses a seam has so many pixels in a band and, if that is all of it, more beyond.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Carry(SplitBand band, T* within, T* beyond, T* crossing, T* total, nint pitch)
    {
        Vector256<T> whole = Relief<T>.All(band.Bottom - band.Top);
        for (nint x = 0; x < pitch; x += Lanes)
        {
            Vector256<T> length = Vector256.Load(within + x);
            length += Vector256.Load(beyond + x) & Vector256.Equals(length, whole);
            (length & Vector256.Load(crossing + x)).Store(total + x);
        }
    }

    private readonly struct Seams(SplitBand band, nint pitch)
    {
        /// <summary>All ones where a component crosses the band's upper seam.</summary>
        public readonly T* Crossing = Relief<T>.Aligned(band.Seams, 4L * pitch);

        /// <summary>The length of the stretch that begins in the band's first row.</summary>
        public T* Heads => Crossing + pitch;

        /// <summary>How far that stretch goes on above the band.</summary>
        public T* Above => Crossing + (2 * pitch);

        /// <summary>How far the stretch in the band's last row goes on below it.</summary>
        public T* Below => Crossing + (3 * pitch);
    }
}

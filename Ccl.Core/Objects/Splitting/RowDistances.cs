using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>A column whose nearest background is the nearest for the pixels from <see cref="From"/> on.</summary>
internal struct Parabola
{
    public int Column;
    public int From;
}

/// <summary>
/// The second half of the exact distance transform: each pixel's least sum of two squares, one along its run and one
/// along a column. Nothing beyond the ends of a run can be nearer than they are, so other components do no harm.
/// </summary>
internal static unsafe class RowDistances<T>
    where T : unmanaged, IBinaryInteger<T>
{
    // Trying every column, a vector at a time, is the sooner done up to about this distance.
    private const int SearchLimit = 128;

    private static int Lanes => Relief<T>.Lanes;

    /// <summary>Turns a band's counts into heights.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Transform(in Relief<T> relief, RunList runs, SplitBand band)
    {
        int margin = SearchLimit + Lanes;
        T* squares = Relief<T>.Aligned(band.Rows, relief.Pitch + (2L * margin)) + margin;
        T outside = relief.Far * relief.Far;

        // The background keeps whatever an earlier row left there, which does no harm either.
        new Span<T>(squares - margin, margin).Fill(outside);
        new Span<T>(squares, relief.Width).Clear();
        new Span<T>(squares + relief.Width, (int)(relief.Pitch - relief.Width) + margin).Fill(outside);
        for (int y = band.Bottom - 1; y >= band.Top; y--)
        {
            ColumnDistances<T>.CountUp(relief, runs, band, y, squares);
            Vector256.Create(outside).Store(squares + relief.Width);
            T* row = relief.Heights + (y * relief.Pitch);
            long far = Relief<T>.Widen(relief.Far);
            for (ComponentRun* run = runs.From(y), end = runs.From(y + 1); run < end; run++)
            {
                long left = run->Start == 0 ? -far : run->Start - 1;
                long right = run->End == relief.Width ? run->End + far : run->End;
                if (!TrySearch(run, left, right, far, squares, row))
                {
                    FollowEnvelope(run, left, right, far, squares, row, band.Envelope.Reserve(run->End - run->Start));
                }
            }
        }
    }

    /// <summary>
    /// Also writes zeros a little past the run. <paramref name="left"/> and right are its background.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TrySearch(ComponentRun* run, long left, long right, long far, T* squares, T* row)
    {
        for (nint x = run->Start, end = run->End; x < end; x += Lanes)
        {
            Vector256<T> steps = Relief<T>.Steps;
            Vector256<T> side = Vector256.Min(Relief<T>.All(x - left) + steps, Relief<T>.All(right - x) - steps);
            side = Vector256.Min(side, Relief<T>.All(far)) & Vector256.LessThan(steps, Relief<T>.All(end - x));
            Vector256<T> least = Vector256.Min(side * side, Vector256.Load(squares + x));
            Vector256<T> square = Vector256<T>.One, rise = Relief<T>.All(3), two = Relief<T>.All(2);
            T* before = squares + x, after = before;
            for (T* limit = after + SearchLimit; Vector256.GreaterThanAny(least, square); before -= 4, after += 4)
            {
                if (after == limit)
                {
                    return false;
                }

                Vector256<T> first = Next(before - 1, after + 1, ref square, ref rise, two);
                Vector256<T> second = Next(before - 2, after + 2, ref square, ref rise, two);
                least = Vector256.Min(least, Vector256.Min(first, second));
                first = Next(before - 3, after + 3, ref square, ref rise, two);
                second = Next(before - 4, after + 4, ref square, ref rise, two);
                least = Vector256.Min(least, Vector256.Min(first, second));
            }

            least.Store(row + x);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Next(
        T* left, T* right, ref Vector256<T> square, ref Vector256<T> rise, Vector256<T> two)
    {
        Vector256<T> sum = Vector256.Min(Vector256.Load(left), Vector256.Load(right)) + square;
        square += rise;
        rise += two;
        return sum;
    }

    /// <summary>
    /// Meijster's method, whose cost does not depend on the distance: the lowest of a parabola for each column.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static void FollowEnvelope(
        ComponentRun* run, long left, long right, long far, T* squares, T* row, Parabola* envelope)
    {
        long start = run->Start, end = run->End;
        Parabola* top = envelope - 1;
        for (long column = start; column < end; column++)
        {
            while (top >= envelope && At(top->From, top->Column, squares) > At(top->From, column, squares))
            {
                top--;
            }

            long from = top < envelope
                ? start
                : 1 + ((At(0, column, squares) - At(0, top->Column, squares)) / (2 * (column - top->Column)));
            if (from < end)
            {
                Bounds.Index(top + 1 - envelope, end - start);
                *++top = new Parabola { Column = (int)column, From = (int)from };
            }
        }

        for (long until = end; top >= envelope; until = top->From, top--)
        {
            for (long x = top->From; x < until; x++)
            {
                long side = Math.Min(Math.Min(x - left, right - x), far);
                row[x] = Relief<T>.Narrow(Math.Min(side * side, At(x, top->Column, squares)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long At(long x, long column, T* squares) =>
        ((x - column) * (x - column)) + Relief<T>.Widen(squares[column]);
}

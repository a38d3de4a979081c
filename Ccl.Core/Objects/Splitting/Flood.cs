using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// Visits the saddles of one thread's share of the components, from the highest down, and merges the pieces that are
/// not deep. Two deep pieces that meet stay apart for good.
/// </summary>
internal sealed unsafe class Flood(BufferSet buffers)
{
    private readonly NativeBuffer<Saddle> saddles = buffers.Native<Saddle>();
    private readonly NativeBuffer<long> peaks = buffers.Native<long>();
    private int saddleCount;
    private nint peakCount;

    /// <summary>
    /// Takes the saddles of every component whose number leaves the remainder <paramref name="share"/>.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public void Gather(ReadOnlySpan<SplitBand> bands, int share, int shares)
    {
        saddleCount = 0;
        foreach (SplitBand band in bands)
        {
            Saddle* own = saddles.Reserve((long)saddleCount + band.SaddleCount);
            for (Saddle* saddle = band.Saddles.Items, end = saddle + band.SaddleCount; saddle < end; saddle++)
            {
                Bounds.Within(saddles, own + saddleCount, 1);
                own[saddleCount] = *saddle;
                saddleCount += (uint)saddle->Component % (uint)shares == share ? 1 : 0;
            }
        }
    }

    /// <summary>Sets the item of <paramref name="isSplit"/> for each component that keeps several pieces.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Run<T>(in Relief<T> relief, double depth, bool* isSplit)
        where T : unmanaged, IBinaryInteger<T>
    {
        Saddle* first = saddles.Reserve(2L * saddleCount);
        first = RadixSort.Sort(first, first + saddleCount, saddleCount, default(Saddle.HighestFirst));
        peakCount = 0;
        long* met = stackalloc long[9];
        for (Saddle* saddle = first, end = first + saddleCount; saddle < end; saddle++)
        {
            long joined = Meet(relief, saddle, depth, met, out int deep);
            for (int left = saddle->Visited; left != 0; left &= left - 1)
            {
                int bit = BitOperations.TrailingZeroCount(left);
                if (((deep >> bit) & 1) == 0)
                {
                    relief.Links[met[bit]] = Relief<T>.Narrow(joined);
                }
                else if (met[bit] != joined)
                {
                    isSplit[saddle->Component] = true;
                    long* pair = peaks.Reserve(peakCount + 2L) + peakCount;
                    (pair[0], pair[1]) = (met[bit], joined);
                    peakCount += 2;
                }
            }
        }
    }

    /// <summary>
    /// Numbers the pieces of the split components from <paramref name="next"/>, and returns the number after the last.
    /// A peak's height becomes the complement of its number.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public long NumberPieces<T>(in Relief<T> relief, long next)
        where T : unmanaged, IBinaryInteger<T>
    {
        for (long* peak = peaks.Items, end = peak + peakCount; peak < end; peak++)
        {
            if (Relief<T>.Widen(relief.Heights[*peak]) > 0)
            {
                relief.Heights[*peak] = Relief<T>.Narrow(~next++);
            }
        }

        return next;
    }

    /// <summary>
    /// Finds each visited neighbour's peak and whether it is deep. Returns the one that the saddle joins.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Meet<T>(in Relief<T> relief, Saddle* saddle, double depth, long* met, out int deep)
        where T : unmanaged, IBinaryInteger<T>
    {
        double level = Math.Sqrt(saddle->Height);
        long ofFirstDeep = -1, firstDeepHeight = 0, firstPeak = -1, firstPeakHeight = 0;
        deep = 0;
        for (int left = saddle->Visited; left != 0; left &= left - 1)
        {
            int bit = BitOperations.TrailingZeroCount(left);
            long neighbour = saddle->Place + Saddle.Offset(bit, relief.Pitch);
            relief.AssertInside(neighbour);
            long peak = met[bit] = relief.PeakOf(neighbour);
            long height = Relief<T>.Widen(relief.Heights[neighbour]),
                peakHeight = Relief<T>.Widen(relief.Heights[peak]);
            if (Math.Sqrt(peakHeight) - level > depth)
            {
                deep |= 1 << bit;
                if (height > firstDeepHeight)
                {
                    (ofFirstDeep, firstDeepHeight) = (peak, height);
                }
            }
            else if (peakHeight > firstPeakHeight || (peakHeight == firstPeakHeight && peak < firstPeak))
            {
                (firstPeak, firstPeakHeight) = (peak, peakHeight);
            }
        }

        return deep != 0 ? ofFirstDeep : firstPeak;
    }
}

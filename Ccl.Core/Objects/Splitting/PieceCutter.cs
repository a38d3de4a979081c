using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// Cuts a band's runs where their piece changes, and stores them as edge words. A run's node is its piece's number or,
/// in a component that stays whole, the component's.
/// </summary>
internal static unsafe class PieceCutter<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private static int Lanes => Relief<T>.Lanes;

    public static void Cut(in Relief<T> relief, RunList runs, bool* isSplit, RunBand band)
    {
        ComponentRun* first = runs.From(band.Top), end = runs.From(band.Bottom);
        LinkToPeaks(relief, first, end, isSplit);
        Write(relief, first, end, isSplit, band);
    }

    /// <summary>From the last pixel back, so that a link down or to the right leads to one that is done.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void LinkToPeaks(in Relief<T> relief, ComponentRun* first, ComponentRun* end, bool* isSplit)
    {
        T* links = relief.Links;
        for (ComponentRun* run = end; run-- > first;)
        {
            if (!isSplit[run->Component])
            {
                continue;
            }

            T* row = links + (run->Y * relief.Pitch);
            for (T* link = row + run->End - 1, start = row + run->Start; link >= start; link--)
            {
                relief.AssertInside(Relief<T>.Widen(*link));
                T peak = links[Relief<T>.Widen(links[Relief<T>.Widen(*link)])];
                if (links[Relief<T>.Widen(peak)] != peak)
                {
                    peak = Relief<T>.Narrow(relief.PeakOf(Relief<T>.Widen(*link)));
                }

                *link = peak;
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Write(in Relief<T> relief, ComponentRun* run, ComponentRun* end, bool* isSplit, RunBand band)
    {
        var writer = new RunWriter(band, relief.Width);
        for (; run < end; run++)
        {
            if (!isSplit[run->Component])
            {
                writer.Add(run->Start, run->End, run->Y, run->Component);
                continue;
            }

            T* links = relief.Links + (run->Y * relief.Pitch);
            for (nint start = run->Start, next; start < run->End; start = next)
            {
                T peak = links[start];
                uint others;
                next = start;
                do
                {
                    others = ~Vector256.Equals(Vector256.Load(links + next), Vector256.Create(peak))
                        .ExtractMostSignificantBits();
                    next += BitOperations.TrailingZeroCount(others);
                }
                while (others == uint.MaxValue << Lanes && next < run->End);

                next = Math.Min(next, run->End);
                long piece = ~Relief<T>.Widen(relief.Heights[Relief<T>.Widen(peak)]);
                Bounds.Assert(piece >= 0);
                writer.Add((int)start, (int)next, run->Y, (int)piece);
            }
        }

        writer.Close();
    }
}

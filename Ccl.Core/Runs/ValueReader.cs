using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Runs;

/// <summary>
/// Reads rows of a multi-valued image into edge words. They are well formed even if the pixels change meanwhile:
/// every start is a labeled pixel, and every labeled pixel is in a run that has a start.
/// </summary>
internal static unsafe class ValueReader<TSimd>
    where TSimd : struct, ISimd
{
    /// <summary>
    /// Adds <paramref name="count"/> rows, from the plane's first, to the band's words and counts, as the lines from
    /// <paramref name="top"/> on. The caller begins with <see cref="RunBand.Open"/>, and closes the band.
    /// </summary>
    public static void Append(RunBand band, Plane rows, int width, int top, int count, int? background)
    {
        switch (rows.ElementSize)
        {
            case sizeof(byte):
                Append<byte>(band, rows, width, top, count, background);
                break;
            case sizeof(ushort):
                Append<ushort>(band, rows, width, top, count, background);
                break;
            default:
                Append<int>(band, rows, width, top, count, background);
                break;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Append<T>(RunBand band, Plane rows, int width, int top, int count, int? background)
        where T : unmanaged, INumberBase<T>
    {
        T blank = T.CreateTruncating(background.GetValueOrDefault());
        ulong canBeBlank = background.HasValue ? ulong.MaxValue : 0;
        nint ahead = Prefetch.Distance(rows.Stride, (long)width * sizeof(T)), runs = 0;
        for (int y = 0; y < count; y++)
        {
            var row = (T*)rows.Row(y);
            EdgeWord* word = band.ReserveWords(band.WordCount + RowBits.WordCount(width)) + band.WordCount;
            ulong fill = 0, carry = 0;
            for (long x = 0; x < width; x += 64)
            {
                RowMatch<TSimd, T>.AskFor((byte*)(row + x) + ahead);
                ulong inside = width - x >= 64 ? ulong.MaxValue : (1UL << width) - 1;
                ulong bits = inside & ~(RowMatch<TSimd, T>.Equal(row, blank, (nint)x, width) & canBeBlank);
                ulong goesOn = RowMatch<TSimd, T>.Equal(row, row + 1, (nint)x, width - 1) & bits;
                ulong starts = bits & ~((goesOn << 1) | carry);
                word->Starts = starts;
                word->Upper = bits;
                word->Index = (int)(x >> 6);
                word->Y = top + y;
                runs += RunLinker.Count(starts);
                word += ((bits ^ fill) | starts) != 0 ? 1 : 0;
                fill = (ulong)((long)bits >> 63);
                carry = goesOn >> 63;
            }

            Bounds.Assert(word - band.Words <= band.WordCount + RowBits.WordCount(width));
            band.WordCount = (nint)(word - band.Words);
        }

        band.NodeCount += (int)runs;
    }
}

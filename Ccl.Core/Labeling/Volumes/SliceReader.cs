using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>Reads a slice of a mask, of a byte or a bit for each voxel, into edge words.</summary>
/// <remarks>
/// An image's reader gives the same words, by way of a chunk of lines that a volume has no use for. That slows a
/// volume of smooth blobs measurably.
/// </remarks>
internal static unsafe class SliceReader<TSimd>
    where TSimd : struct, ISimd
{
    /// <summary>As <see cref="ValueReader{TSimd}.Append"/>.</summary>
    public static void Append(RunBand band, Plane rows, int width, int top, int count, bool inverted)
    {
        if (rows.ElementSize == sizeof(byte))
        {
            Append<byte>(band, rows, width, top, count, inverted ? ulong.MaxValue : 0);
        }
        else
        {
            Append<ulong>(band, rows, width, top, count, inverted ? ulong.MaxValue : 0);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Append<T>(RunBand band, Plane rows, int width, int top, int count, ulong flip)
        where T : unmanaged
    {
        nint whole = width / 64, ahead = Prefetch.Distance(rows.Stride, width), nodes = 0;
        byte* row = rows.Row(0);
        for (int y = top, bottom = top + count; y < bottom; y++, row += rows.Stride)
        {
            EdgeWord* edge = band.ReserveWords(band.WordCount + whole + 1) + band.WordCount;
            ulong fill = 0;
            for (nint index = 0; index < whole; index++)
            {
                Prefetch.Line(row + ahead + (index * 64));
                ulong bits = sizeof(T) == 1 ? ~TSimd.Match(row + (index * 64), (byte)0) : ((ulong*)row)[index];
                edge = Store(edge, bits ^ flip, index, y, ref fill, ref nodes);
            }

            if (width % 64 != 0)
            {
                ulong bits = sizeof(T) == 1
                    ? RowBits.PackTail<TSimd>(row, width, flip)
                    : (((ulong*)row)[whole] ^ flip) & ((1UL << width) - 1);
                edge = Store(edge, bits, whole, y, ref fill, ref nodes);
            }

            band.WordCount = (nint)(edge - band.Words);
        }

        band.NodeCount += (int)nodes;
    }

    /// <summary>Keeps a word unless it only repeats the voxel before it, of which the fill is 64 copies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static EdgeWord* Store(EdgeWord* edge, ulong bits, nint index, int y, ref ulong fill, ref nint nodes)
    {
        ulong starts = bits & ~((bits << 1) - fill);
        edge->Starts = starts;
        edge->Upper = bits;
        edge->Index = (int)index;
        edge->Y = y;
        nodes += BitOperations.PopCount(starts);
        edge += bits != fill ? 1 : 0;
        fill = (ulong)((long)bits >> 63);
        return edge;
    }
}

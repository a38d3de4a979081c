using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>Stage 1 for a volume: cuts a slab's rows into runs, which it stores as edge words.</summary>
internal static unsafe class RunCutter<TSimd>
    where TSimd : struct, ISimd
{
    // A rule is given this many voxels at a time, so that its bits stay in the cache whatever the size of a slice.
    private const int RuleVoxels = 1 << 19;

    /// <summary>Adds slice <paramref name="z"/> to the slab, which starts over at its first.</summary>
    public static void CutSlice(Slab slab, int z, in LabelRequest request)
    {
        RunBand band = slab.Band;
        if (z == slab.Front)
        {
            band.WordCount = band.NodeCount = 0;
        }

        int width = request.Width, height = request.Stack.Height;
        int step = !request.Rule.IsPresent ? height : Math.Max(1, RuleVoxels / width);
        Plane slice = request.Stack.Slice(request.Image, z);
        for (int y = 0, count; y < height; y += count)
        {
            count = Math.Min(step, height - y);
            Plane rows = new(slice.Row(y), slice.Stride, slice.ElementSize);
            if (request.Rule.IsPresent)
            {
                LabelRequest part = request with { Image = rows, Height = count, Stack = default, MaxThreads = 1 };
                slab.Rules!.Run(ref part);
                rows = part.Image;
            }

            CutRows(band, rows, (z * height) + y, count, request);
        }

        band.Close(band.WordCount, band.NodeCount);
    }

    private static void CutRows(RunBand band, Plane rows, int top, int count, in LabelRequest request)
    {
        switch (request.MultiValued, rows.ElementSize)
        {
            case (false, sizeof(byte)):
                CutMask<byte>(band, rows, request.Width, top, count);
                break;
            case (false, _):
                CutMask<ulong>(band, rows, request.Width, top, count);
                break;
            case (true, sizeof(byte)):
                CutValues<byte>(band, rows, request.Width, top, count, request.Background);
                break;
            case (true, sizeof(ushort)):
                CutValues<ushort>(band, rows, request.Width, top, count, request.Background);
                break;
            default:
                CutValues<int>(band, rows, request.Width, top, count, request.Background);
                break;
        }
    }

    /// <summary><typeparamref name="T"/> is a byte for each voxel, or a word of their bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void CutMask<T>(RunBand band, Plane rows, int width, int top, int count)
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
                edge = Store(edge, bits, bits & ~((bits << 1) - fill), index, y, ref fill, ref nodes);
            }

            if (width % 64 != 0)
            {
                ulong bits = sizeof(T) == 1 ? RowBits.PackTail<TSimd>(row, width, 0) : ((ulong*)row)[whole];
                edge = Store(edge, bits, bits & ~((bits << 1) - fill), whole, y, ref fill, ref nodes);
            }

            band.WordCount = (nint)(edge - band.Words);
        }

        band.NodeCount += (int)nodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void CutValues<T>(RunBand band, Plane rows, int width, int top, int count, int? background)
        where T : unmanaged, INumberBase<T>
    {
        T blank = T.CreateTruncating(background.GetValueOrDefault());
        ulong canBeBlank = background.HasValue ? ulong.MaxValue : 0;
        nint words = RowBits.WordCount(width), ahead = Prefetch.Distance(rows.Stride, (long)width * sizeof(T)), nodes = 0;
        for (int y = 0; y < count; y++)
        {
            var row = (T*)rows.Row(y);
            EdgeWord* edge = band.ReserveWords(band.WordCount + words) + band.WordCount;
            ulong fill = 0, carry = 0;
            for (nint index = 0; index < words; index++)
            {
                nint x = index * 64;
                RowMatch<TSimd, T>.AskFor((byte*)(row + x) + ahead);
                ulong inside = width - x >= 64 ? ulong.MaxValue : (1UL << width) - 1;
                ulong bits = inside & ~(RowMatch<TSimd, T>.Equal(row, blank, x, width) & canBeBlank);
                ulong sameAsNext = RowMatch<TSimd, T>.Equal(row, row + 1, x, width - 1);
                edge = Store(edge, bits, bits & ~((sameAsNext << 1) | carry), index, top + y, ref fill, ref nodes);
                carry = sameAsNext >> 63;
            }

            band.WordCount = (nint)(edge - band.Words);
        }

        band.NodeCount += (int)nodes;
    }

    /// <summary>Keeps a word unless it only repeats the voxel before it, of which <paramref name="fill"/> is 64 copies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static EdgeWord* Store(EdgeWord* edge, ulong bits, ulong starts, nint index, int y, ref ulong fill, ref nint nodes)
    {
        edge->Starts = starts;
        edge->Upper = bits;
        edge->Index = (int)index;
        edge->Y = y;
        nodes += BitOperations.PopCount(starts);
        edge += ((bits ^ fill) | starts) != 0 ? 1 : 0;
        fill = (ulong)((long)bits >> 63);
        return edge;
    }
}

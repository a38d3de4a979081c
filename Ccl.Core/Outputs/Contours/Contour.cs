using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// A ring of fragments, from the one that holds the contour's start. Contours are numbered in the raster order of their
/// starts, and number 0 is the frame round the image.
/// </summary>
internal readonly unsafe struct Contour(Fragment* first)
{
    public const int Frame = 0;

    /// <summary>The pixels at which the direction changes, or 1 for a lone pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountCorners()
    {
        long count = first->CornerCount - first->FirstCorner;
        for (Fragment* other = first->Next; other != null && other != first; other = other->Next)
        {
            count += other->CornerCount - other->FirstCorner;
        }

        return ToLength(count);
    }

    /// <summary>The steps round the contour, or 1 for a lone pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountPixels()
    {
        var counter = new StepCounter { From = first->TopPixel };
        Visit(ref counter);
        counter.StepTo(first->TopPixel);
        return ToLength(counter.Steps);
    }

    /// <summary>Writes as many as <see cref="CountCorners"/> gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteCorners(Vertex* corners, Vertex offset)
    {
        var writer = new CornerWriter { Next = (long*)corners, Offset = offset };
        *(long*)corners = Shift(first->TopPixel, offset);
        Visit(ref writer);
    }

    /// <summary>Writes every pixel on the way, as many as <see cref="CountPixels"/> gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WritePixels(Vertex* pixels, int count, Vertex offset)
    {
        var writer = new PixelWriter { Next = (long*)pixels, End = (long*)pixels + count, From = first->TopPixel };
        *writer.Next = writer.From;
        Visit(ref writer);
        writer.StepTo(first->TopPixel);
        if (offset != default)
        {
            new CornerWriter { Next = (long*)pixels, Offset = offset }.Take((long*)pixels, writer.End);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ToLength(long count) => count <= Array.MaxLength
        ? Math.Max((int)count, 1)
        : throw new InsufficientMemoryException("A contour has too many points for an array. Trace the mask in parts.");

    // Each coordinate wraps round by itself, as OpenCV's do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Shift(long vertex, Vertex offset) =>
        Vertex.Pack((uint)((int)vertex + offset.X), (int)(vertex >> 32) + offset.Y);

    /// <summary>Goes once round the corners, from the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit<TVisitor>(ref TVisitor visitor)
        where TVisitor : struct, IVisitor
    {
        long* start = first->Corners + Math.Max(first->TopCorner, first->FirstCorner);
        visitor.Take(start, first->Corners + first->CornerCount);
        if (first->Next != null)
        {
            Fragment* other = first;
            do
            {
                other = other->Next;
                long* end = other == first ? start : other->Corners + other->CornerCount;
                visitor.Take(other->Corners + other->FirstCorner, end);
            }
            while (other != first);
        }
    }

    private interface IVisitor
    {
        void Take(long* corner, long* end);
    }

    private struct CornerWriter : IVisitor
    {
        public long* Next;
        public Vertex Offset;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(long* corner, long* end)
        {
            Vector256<int> offsets = Vector256.Create(Unsafe.BitCast<Vertex, long>(Offset)).AsInt32();
            long* next = Next;
            for (; corner + 4 <= end; corner += 4, next += 4)
            {
                (Vector256.Load((int*)corner) + offsets).Store((int*)next);
            }

            for (; corner < end; corner++, next++)
            {
                *next = (Vector128.CreateScalarUnsafe(*corner).AsInt32() + offsets.GetLower()).AsInt64().ToScalar();
            }

            Next = next;
        }
    }

    private struct StepCounter : IVisitor
    {
        public long From;
        public long Steps;

        /// <summary>A side is level, upright or diagonal, so its two lengths are equal unless one is zero.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Between(long from, long to) =>
            Magnitude((int)to - (int)from) | Magnitude((int)(to >> 32) - (int)(from >> 32));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(long* corner, long* end)
        {
            for (; corner < end; corner++)
            {
                StepTo(*corner);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StepTo(long to)
        {
            Steps += Between(From, to);
            From = to;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Magnitude(int value) => (value ^ (value >> 31)) - (value >> 31);
    }

    private struct PixelWriter : IVisitor
    {
        public long* Next;
        public long* End;
        public long From;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(long* corner, long* end)
        {
            for (; corner < end; corner++)
            {
                StepTo(*corner);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StepTo(long to)
        {
            long pixel = From,
                step = Vertex.Pack(Sign((int)to - (int)pixel), Sign((int)(to >> 32) - (int)(pixel >> 32)));
            long* next = Next, stop = next + StepCounter.Between(pixel, to);
            Bounds.Assert(stop <= End);

            // Most sides are short. Four pixels at a time, of which the next side overwrites some, save a branch.
            if (stop + 4 <= End)
            {
                do
                {
                    next[0] = pixel;
                    next[1] = pixel + step;
                    next[2] = pixel += 2 * step;
                    next[3] = pixel + step;
                    pixel += 2 * step;
                    next += 4;
                }
                while (next < stop);
            }
            else
            {
                for (; next < stop; pixel += step)
                {
                    *next++ = pixel;
                }
            }

            Next = stop;
            From = to;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Sign(int value) => (value >> 31) | (-value >>> 31);
    }
}

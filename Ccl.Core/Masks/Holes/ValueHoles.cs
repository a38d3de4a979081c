using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Masks.Holes;

/// <summary>The parts of hole filling that only a multi-valued image needs.</summary>
internal abstract unsafe class ValueHoles(BufferSet buffers)
{
    private readonly NativeBuffer<byte> copy = buffers.Native<byte>();

    /// <summary>Sets a bit for each pixel that is not the background.</summary>
    public abstract void PackLabeled(in LabelRequest request, Plane bits);

    /// <summary>The image in which each hole whose neighbours have one value has that value. The caller's is never written.</summary>
    public Plane Fill(in LabelRequest request, RegionList holes, int reach) => request.Image.ElementSize switch
    {
        1 => Fill<byte>(request, holes, reach),
        2 => Fill<ushort>(request, holes, reach),
        _ => Fill<int>(request, holes, reach),
    };

    /// <summary>A neighbour that has the background's value is part of the same hole.</summary>
    private static bool IsEnclosedBy<T>(T value, T background, ReadOnlySpan<PixelRun> hole, Plane image, int reach)
        where T : unmanaged, INumberBase<T>
    {
        foreach (PixelRun run in hole)
        {
            T* first = (T*)image.Row(run.Y) + run.X;
            var above = new ReadOnlySpan<T>((T*)image.Row(run.Y - 1) + run.X - reach, run.Length + (2 * reach));
            var below = new ReadOnlySpan<T>((T*)image.Row(run.Y + 1) + run.X - reach, run.Length + (2 * reach));
            if (first[-1] != value || first[run.Length] != value
                || above.ContainsAnyExcept(value, background) || below.ContainsAnyExcept(value, background))
            {
                return false;
            }
        }

        return true;
    }

    private Plane Fill<T>(in LabelRequest request, RegionList holes, int reach)
        where T : unmanaged, INumberBase<T>
    {
        T background = T.CreateTruncating(request.Background.GetValueOrDefault());
        Plane filled = default;
        for (int i = 0; i < holes.Count; i++)
        {
            ReadOnlySpan<PixelRun> hole = holes.RunsOf(i);
            T value = ((T*)request.Image.Row(hole[0].Y))[hole[0].X - 1];
            if (IsEnclosedBy(value, background, hole, request.Image, reach))
            {
                filled = filled.IsPresent ? filled : Copy(request);
                foreach (PixelRun run in hole)
                {
                    new Span<T>((T*)filled.Row(run.Y) + run.X, run.Length).Fill(value);
                }
            }
        }

        return filled.IsPresent ? filled : request.Image;
    }

    private Plane Copy(in LabelRequest request)
    {
        long rowSize = (long)request.Width * request.Image.ElementSize;
        var plane = new Plane(copy.Reserve(rowSize * request.Height), (nint)rowSize, request.Image.ElementSize);
        for (int y = 0; y < request.Height; y++)
        {
            Buffer.MemoryCopy(request.Image.Row(y), plane.Row(y), rowSize, rowSize);
        }

        return plane;
    }

    public sealed class Factory(BufferSet buffers) : ISimdFactory<ValueHoles>
    {
        public ValueHoles Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers);
    }

    private sealed class Specialised<TSimd>(BufferSet buffers) : ValueHoles(buffers)
        where TSimd : struct, ISimd
    {
        public override void PackLabeled(in LabelRequest request, Plane bits)
        {
            int background = request.Background.GetValueOrDefault();
            switch (request.Image.ElementSize)
            {
                case 1:
                    Pack(request, (byte)background, bits);
                    break;
                case 2:
                    Pack(request, (ushort)background, bits);
                    break;
                default:
                    Pack(request, background, bits);
                    break;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Pack<T>(in LabelRequest request, T background, Plane bits)
            where T : unmanaged
        {
            T* spare = stackalloc T[ValueWord<TSimd, T>.SpareLength];
            for (int y = 0; y < request.Height; y++)
            {
                for (int index = 0; index < RowBits.WordCount(request.Width); index++)
                {
                    T* values = ValueWord<TSimd, T>.Window(request.Image.Row(y), index, request.Width, spare);
                    ((ulong*)bits.Row(y))[index] = ~TSimd.Match(values, background);
                }
            }
        }
    }
}

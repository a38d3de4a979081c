using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Plane = Ccl.Core.Contract.Plane;

namespace Ccl.Core.Masks.Holes;

/// <summary>The parts of hole filling that only a multi-valued image or volume needs.</summary>
internal abstract unsafe class ValueHoles(BufferSet buffers)
{
    private const double NanosecondsPerByte = 0.1, NanosecondsPerHole = 100;

    private readonly Snapshot copy = new(buffers);
    private readonly NativeBuffer<int> fillers = buffers.Native<int>();

    /// <summary>Sets a bit for each pixel that is not the background.</summary>
    public abstract void PackLabeled(in LabelRequest request, Plane bits);

    /// <summary>
    /// Returns a copy in which each hole whose neighbours have one value has that value, or nothing if there is no such
    /// hole. The caller's pixels are never written.
    /// </summary>
    public Plane Fill(in LabelRequest request, RegionList holes, bool diagonals) => request.Image.ElementSize switch
    {
        sizeof(byte) => Fill<byte>(request, holes, diagonals),
        sizeof(ushort) => Fill<ushort>(request, holes, diagonals),
        _ => Fill<int>(request, holes, diagonals),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* RowOf(in LabelRequest request, int y, int z)
    {
        Bounds.Index(y, request.SliceHeight);
        Bounds.Index(z, request.Height / request.SliceHeight);
        return request.Stack.Slice(request.Image, z).Row(y);
    }

    private static byte* RowOf(in LabelRequest request, int row) =>
        RowOf(request, row % request.SliceHeight, row / request.SliceHeight);

    private static int RowThreads(in LabelRequest request) =>
        ThreadCount.For(request.PixelCount * request.Image.ElementSize * NanosecondsPerByte, request.MaxThreads);

    private Plane Fill<T>(in LabelRequest request, RegionList holes, bool diagonals)
        where T : unmanaged, INumberBase<T>
    {
        int* values = fillers.Reserve(holes.Count);
        int background = request.Background.GetValueOrDefault();
        int threads = ThreadCount.For(holes.Count * NanosecondsPerHole, request.MaxThreads);
        var shares = new Shares(holes.Count, threads);
        WorkerTeam.For(shares.Count, threads, new ChooseValues<T>(request, holes, diagonals, values, shares));
        if (!new ReadOnlySpan<int>(values, holes.Count).ContainsAnyExcept(background))
        {
            return default;
        }

        LabelRequest filled = request;
        copy.Take(ref filled);
        WorkerTeam.For(shares.Count, threads, new PaintHoles<T>(holes, values, filled.Image, shares));
        return filled.Image;
    }

    public sealed class Factory(BufferSet buffers) : ISimdFactory<ValueHoles>
    {
        public ValueHoles Create<TSimd>()
            where TSimd : struct, ISimd => new Specialised<TSimd>(buffers);
    }

    /// <summary>Gives each hole the one value round it, or else the background's.</summary>
    private readonly struct ChooseValues<T>(
        LabelRequest request, RegionList holes, bool diagonals, int* values, Shares shares) : IParallelBody
        where T : unmanaged, INumberBase<T>
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            T background = T.CreateTruncating(request.Background.GetValueOrDefault());
            for (int i = shares.First(index), end = shares.First(index + 1); i < end; i++)
            {
                ReadOnlySpan<PixelRun> hole = holes.RunsOf(i);
                T value = ((T*)RowOf(request, hole[0].Y))[hole[0].X - 1];
                values[i] = int.CreateTruncating(IsEnclosedBy(value, background, hole) ? value : background);
            }
        }

        /// <summary>A neighbour that has the background's value is part of the same hole.</summary>
        [MethodImpl(Compile.HotLoop)]
        private bool IsEnclosedBy(T value, T background, ReadOnlySpan<PixelRun> hole)
        {
            int reach = diagonals ? 1 : 0, slices = request.Stack.Depth > 1 ? 1 : 0;
            foreach (PixelRun run in hole)
            {
                Bounds.Assert(run.X > 0 && run.X + run.Length < request.Width);
                (int z, int y) = Math.DivRem(run.Y, request.SliceHeight);
                for (int dz = -slices; dz <= slices; dz++)
                {
                    for (int rows = dz == 0 ? 1 : reach, dy = -rows; dy <= rows; dy++)
                    {
                        T* first = (T*)RowOf(request, y + dy, z + dz) + run.X;
                        if ((dz | dy) == 0
                            ? first[-1] != value || first[run.Length] != value
                            : new Span<T>(first - reach, run.Length + (2 * reach)).ContainsAnyExcept(value, background))
                        {
                            return false;
                        }
                    }
                }
            }

            return true;
        }
    }

    private readonly struct PaintHoles<T>(RegionList holes, int* values, Plane image, Shares shares) : IParallelBody
        where T : unmanaged, INumberBase<T>
    {
        [MethodImpl(Compile.HotLoop)]
        public void Run(int index)
        {
            for (int i = shares.First(index), end = shares.First(index + 1); i < end; i++)
            {
                foreach (PixelRun run in holes.RunsOf(i))
                {
                    new Span<T>((T*)image.Row(run.Y) + run.X, run.Length).Fill(T.CreateTruncating(values[i]));
                }
            }
        }
    }

    private sealed class Specialised<TSimd>(BufferSet buffers) : ValueHoles(buffers)
        where TSimd : struct, ISimd
    {
        public override void PackLabeled(in LabelRequest request, Plane bits)
        {
            var rows = new Shares(request.Height, RowThreads(request));
            WorkerTeam.For(rows.Count, RowThreads(request), new PackRows(request, bits, rows));
        }

        private readonly struct PackRows(LabelRequest request, Plane bits, Shares rows) : IParallelBody
        {
            public void Run(int index)
            {
                int background = request.Background.GetValueOrDefault();
                switch (request.Image.ElementSize)
                {
                    case sizeof(byte):
                        Pack(index, (byte)background);
                        break;
                    case sizeof(ushort):
                        Pack(index, (ushort)background);
                        break;
                    default:
                        Pack(index, background);
                        break;
                }
            }

            [MethodImpl(Compile.HotLoop)]
            private void Pack<T>(int share, T background)
                where T : unmanaged, INumberBase<T>
            {
                nint width = request.Width, words = RowBits.WordCount(request.Width);
                for (int y = rows.First(share), end = rows.First(share + 1); y < end; y++)
                {
                    var values = (T*)RowOf(request, y);
                    var packed = (ulong*)bits.Row(y);
                    for (nint i = 0; i < words; i++)
                    {
                        packed[i] = ~RowMatch<TSimd, T>.Equal(values, background, 64 * i, width);
                    }
                }
            }
        }
    }
}

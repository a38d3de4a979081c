using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Regions;

/// <summary>
/// Paints one component's mask, the size of its box and with no padding, in one pass from start to end.
/// </summary>
internal static unsafe class MaskWriter
{
    private const int Stroke = 64;

    /// <summary>The first column of the runs, and the column after their last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Left, int Right) Columns(ReadOnlySpan<PixelRun> runs)
    {
        // Vectors have a minimum with no branch.
        Vector128<int> left = Vector128.Create(int.MaxValue), right = Vector128<int>.Zero;
        foreach (PixelRun run in runs)
        {
            left = Vector128.Min(left, Vector128.CreateScalarUnsafe(run.X));
            right = Vector128.Max(right, Vector128.CreateScalarUnsafe(run.X + run.Length));
        }

        return (left.ToScalar(), right.ToScalar());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(ReadOnlySpan<PixelRun> runs, int left, nint width, byte* pixels)
    {
        byte* origin = pixels - (runs[0].Y * width) - left, end = origin + ((runs[^1].Y + 1) * width) + left;

        // Each stretch spills into the next, which paints over it. Only near the end must the stretches be exact.
        int i = 0;
        for (; i < runs.Length; i++)
        {
            byte* start = origin + (runs[i].Y * width) + runs[i].X, stop = start + runs[i].Length;
            Bounds.Assert(start >= pixels && stop <= end);
            if (end - stop < Stroke)
            {
                break;
            }

            Spill(pixels, start, Vector256<byte>.Zero);
            Spill(start, stop, Vector256<byte>.AllBitsSet);
            pixels = stop;
        }

        NativeMemory.Clear(pixels, (nuint)(end - pixels));
        foreach (PixelRun run in runs[i..])
        {
            Bounds.Assert(run.X >= left && run.X + run.Length <= left + width && run.Y <= runs[^1].Y);
            NativeMemory.Fill(origin + (run.Y * width) + run.X, (nuint)run.Length, byte.MaxValue);
        }
    }

    /// <summary>Writes up to <see cref="Stroke"/> bytes past the stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spill(byte* start, byte* stop, Vector256<byte> value)
    {
        do
        {
            value.Store(start);
            value.Store(start + (Stroke / 2));
            start += Stroke;
        }
        while (start < stop);
    }
}

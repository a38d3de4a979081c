using System.Diagnostics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures.Statistics;

/// <summary>The range, mean and deviation of any image under each component of a finished result.</summary>
internal static unsafe class PixelsMeasure
{
    public static void Measure(in PixelsCall call)
    {
        delegate*<Plane, ReadOnlySpan<PixelRun>, LaneSums> measure = call.Format.Depth switch
        {
            PixelFormat.Byte => &PixelMeasurer<byte>.Measure,
            PixelFormat.SByte => &PixelMeasurer<sbyte>.Measure,
            PixelFormat.UInt16 => &PixelMeasurer<ushort>.Measure,
            PixelFormat.Int16 => &PixelMeasurer<short>.Measure,
            PixelFormat.Int32 => &PixelMeasurer<int>.Measure,
            PixelFormat.Single => &PixelMeasurer<float>.Measure,
            PixelFormat.Double => &PixelMeasurer<double>.Measure,
            _ => &PixelMeasurer<Half>.Measure,
        };
        var shares = new RegionShares(call.Regions, call.MaxThreads);
        WorkerTeam.For(shares.Count, call.MaxThreads, new MeasureShare(call, shares, measure));
    }

    [Conditional(Bounds.Symbol)]
    private static void AssertInImage(ReadOnlySpan<PixelRun> runs, in PixelsCall call)
    {
        foreach (PixelRun run in runs)
        {
            Bounds.Index(run.Y, call.Height);
            Bounds.Assert(run.X >= 0 && run.Length <= call.Width - run.X);
        }
    }

    private readonly struct MeasureShare(
        PixelsCall call, RegionShares shares, delegate*<Plane, ReadOnlySpan<PixelRun>, LaneSums> measure)
        : IParallelBody
    {
        public void Run(int index)
        {
            for ((int i, int end) = shares[index]; i < end; i++)
            {
                Bounds.Index(i, call.Regions.Count);
                AssertInImage(call.Regions.RunsOf(i), call);
                call.Rows[i] = measure(call.Image, call.Regions.RunsOf(i)).ToRow(call.Format.Channels);
            }
        }
    }
}

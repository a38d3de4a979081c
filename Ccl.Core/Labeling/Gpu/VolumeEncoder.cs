using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>
/// Lays a volume out as the tall image that the device reads. Its runs have been found already, so a mask is not read again.
/// </summary>
internal sealed unsafe class VolumeEncoder
{
    private readonly Action<int> encodeBand;
    private LabelRequest request;
    private LabeledRuns? runs;
    private Plane staging;

    public VolumeEncoder() => encodeBand = EncodeBand;

    public void Encode(in LabelRequest volume, LabeledRuns found, Plane packed)
    {
        request = volume;
        runs = found;
        staging = packed;
        WorkerTeam.For(runs.Bands.Length, runs.Threads, encodeBand);
    }

    private void EncodeBand(int index)
    {
        if (request.MultiValued)
        {
            CopyValues(runs!.Bands[index]);
        }
        else
        {
            WriteBits(runs!.Bands[index]);
        }
    }

    private void CopyValues(RunBand band)
    {
        long size = (long)request.Width * request.Image.ElementSize;
        for (int y = band.Top; y < band.Bottom; y++)
        {
            (int z, int row) = Math.DivRem(y, request.Stack.Height);
            Buffer.MemoryCopy(request.Stack.Slice(request.Image, z).Row(row), staging.Row(y), size, size);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBits(RunBand band)
    {
        EdgeWord* edge = band.Words;
        nint pitch = staging.Stride / sizeof(uint);
        for (int y = band.Top; y < band.Bottom; y++)
        {
            var row = (uint*)staging.Row(y);
            ulong bits = 0;
            for (nint i = 0; i < pitch; i += 2)
            {
                bits = edge->Y == y && edge->Index == i / 2 ? edge++->Upper : (ulong)((long)bits >> 63);
                row[i] = (uint)bits;
                if (i + 1 < pitch)
                {
                    row[i + 1] = (uint)(bits >> 32);
                }
            }
        }
    }
}

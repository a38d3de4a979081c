using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Simd;

namespace Ccl.Core.Labeling.Volumes;

/// <summary>Reads a slab into runs, and joins each to those that it touches above and behind.</summary>
internal static unsafe class SlabScanner<TSimd>
    where TSimd : struct, ISimd
{
    // A rule is given this many voxels at a time, so that its bits stay in the cache whatever the size of a slice.
    private const int RuleVoxels = 1 << 19;

    /// <summary>Links each slice as soon as it is read, while its voxels are in the cache. Runs count from 0.</summary>
    public static void Scan(Slab slab, bool links, in LabelRequest request)
    {
        RunBand band = slab.Band;
        band.Open();
        for (int z = slab.Front; z < slab.Back; z++)
        {
            var slice = new SliceStart(band.WordCount, band.NodeCount);
            Read(slab, z, request);
            if (links)
            {
                Link(slab, slice, z, request);
            }
        }
    }

    /// <summary>Joins a slab's first slice to the last of the slab before, in the forest of the whole volume.</summary>
    public static void LinkSeam(Slab before, Slab slab, int* parents, in LabelRequest request)
    {
        slab.Behind.Start(before.Band, before.FirstNode, before.LastSlice, slab.Front - 1, request);
        slab.Here.Start(slab.Band, slab.FirstNode, default, slab.Front, request);
        while (slab.Here.Advance() && slab.Behind.Advance())
        {
            Join(slab, slab.Front, above: false, behind: true, parents, request);
        }
    }

    private static void Read(Slab slab, int z, in LabelRequest request)
    {
        RunBand band = slab.Band;
        Plane slice = request.Stack.Slice(request.Image, z);
        int height = request.Stack.Height;
        if (request.MultiValued)
        {
            ValueReader<TSimd>.Append(band, slice, request.Width, z * height, height, request.Background);
        }
        else if (request.Rule.IsPresent)
        {
            for (int y = 0, count; y < height; y += count)
            {
                count = Math.Clamp(RuleVoxels / request.Width, 1, height - y);
                Plane bits =
                    slab.Packer!.Pack(new Plane(slice.Row(y), slice.Stride, slice.ElementSize), count, request);
                SliceReader<TSimd>.Append(band, bits, request.Width, (z * height) + y, count, request.Inverted);
            }
        }
        else
        {
            SliceReader<TSimd>.Append(band, slice, request.Width, z * height, height, request.Inverted);
        }

        band.Close(band.WordCount, band.NodeCount);
    }

    private static void Link(Slab slab, SliceStart slice, int z, in LabelRequest request)
    {
        RunBand band = slab.Band;
        RunForest.Plant(band.Nodes, slice.Node, band.NodeCount);
        bool hasBehind = z > slab.Front, keepsBehind = hasBehind && slab.Here.HoldsWholeSlice;
        if (keepsBehind)
        {
            slab.SwapWindows();
        }
        else if (hasBehind)
        {
            slab.Behind.Start(band, 0, slab.LastSlice, z - 1, request);
        }

        slab.Here.Start(band, 0, slice, z, request);
        while (slab.Here.Advance())
        {
            bool behind = keepsBehind || (hasBehind && slab.Behind.Advance());
            Join(slab, z, above: true, behind, band.Nodes, request);
        }

        slab.LastSlice = slice;
    }

    private static void Join(Slab slab, int z, bool above, bool behind, int* parents, in LabelRequest request)
    {
        switch (request.MultiValued ? request.Image.ElementSize : 0)
        {
            case sizeof(byte):
                ValueLinker<TSimd, byte>.Join(slab, z, above, behind, parents, request);
                break;
            case sizeof(ushort):
                ValueLinker<TSimd, ushort>.Join(slab, z, above, behind, parents, request);
                break;
            case sizeof(int):
                ValueLinker<TSimd, int>.Join(slab, z, above, behind, parents, request);
                break;
            default:
                MaskLinker.Join(slab, above, behind, parents, request.Stack.Connectivity);
                break;
        }
    }
}

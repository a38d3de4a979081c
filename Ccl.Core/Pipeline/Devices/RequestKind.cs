using System.Numerics;
using Ccl.Core.Contract;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>What of a request decides which device is fastest. Sizes within about a fifth count as one.</summary>
internal readonly record struct RequestKind(
    int SizeClass,
    int PixelSize,
    Adjacency Adjacency,
    VoxelConnectivity Voxels,
    bool MultiValued,
    (bool Stats, int LabelSize, bool Mask, bool Regions) Outputs,
    (bool Selects, bool Splits, bool Joins) Edits,
    MeasureKinds Measures,
    int GreySize)
{
    public static RequestKind Of(in LabelRequest request)
    {
        int octave = BitOperations.Log2((ulong)request.PixelCount);
        return new RequestKind(
            SizeClass: (4 * octave) + (int)((4 * request.PixelCount) >> octave),
            request.Image.ElementSize,
            request.Adjacency,
            request.Stack.Connectivity,
            request.MultiValued,
            (request.WantsStats, request.LabelSize, request.WantsMask, request.WantsRegions),
            (request.Selection.HasValue, request.SplitDepth.HasValue, request.Join.HasValue),
            request.Measures,
            request.Intensity.ElementSize);
    }
}

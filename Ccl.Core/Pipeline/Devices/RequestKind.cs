using System.Numerics;
using Ccl.Core.Contract;
using Ccl.Core.Runs;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>What of a request decides which device is fastest. Sizes within about a fifth of each other count as one.</summary>
internal readonly record struct RequestKind(
    int SizeClass, int PixelSize, Adjacency Adjacency, VoxelConnectivity Voxels, bool MultiValued, bool Sums, bool RunLabels, bool Shape,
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
            request.NeedsSums,
            request.NeedsRunLabels,
            request.WantsShape,
            request.Intensity.ElementSize);
    }
}

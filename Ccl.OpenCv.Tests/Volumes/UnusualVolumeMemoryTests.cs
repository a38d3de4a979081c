using System.Diagnostics;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Robustness;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Volumes;

/// <summary>Volumes whose rows or slices run backwards, or whose voxels do not hold still.</summary>
public sealed unsafe class UnusualVolumeMemoryTests(Target target) : VolumeFixture(target)
{
    [Test]
    public void NegativeStepsGiveTheSameAnswer(
        [Values(1, 3, 7, 64, 70)] int width, [Values] bool multiValued, [Values] bool fillHoles)
    {
        const int Height = 11, Depth = 6;
        int sliceSize = width * Height;
        using Mat packed = Voxels.From(
            width, Height, Depth, MatType.CV_8UC1, (x, y, z) => Voxels.Chance(x, y, z, 1) < 0.3 ? 0 : 1 + (y / 6));
        var options = new VolumeOptions { MultiValued = multiValued, FillHoles = fillHoles };
        using VolumeResult expected = Label3D(packed, options), result = new();
        using var pages = new GuardedMemory();
        foreach (bool atEnd in (bool[])[false, true])
        {
            fixed (byte* memory = pages.Span<byte>(sliceSize * Depth, atEnd))
            {
                nint first = (nint)memory + (sliceSize * Depth) - width;
                using Mat volume =
                    Mat.FromPixelData([Depth, Height, width], MatType.CV_8UC1, first, [-sliceSize, -width]);
                Mat[] slices = [.. Enumerable.Range(0, Depth).Select(z => Slice(volume, z))];
                for (int row = 0; row < Height * Depth; row++)
                {
                    Voxels.Of<byte>(packed).Slice(row * width, width)
                        .CopyTo(new Span<byte>((byte*)first - (row * width), width));
                }

                AssertSame(Label3D(volume, options, result));
                AssertSame(FromTarget(Labeler.Label3D(slices, options, result)));
                Array.ForEach(slices, slice => slice.Dispose());
            }
        }

        void AssertSame(VolumeResult actual)
        {
            Assert.That(Voxels.Of<int>(actual.Labels).SequenceEqual(Voxels.Of<int>(expected.Labels)));
            Assert.That(actual.Components.SequenceEqual(expected.Components));
        }
    }

    [Test]
    public void VoxelsThatChangeDuringTheCallGiveAnAnswerThatAgreesWithItself(
        [Values(MatType.CV_8U, MatType.CV_16U, MatType.CV_32S)] int type)
    {
        VoxelConnectivity[] connectivities = Enum.GetValues<VoxelConnectivity>();
        using Mat volume = Voxels.From(130, 5, 5, type, (_, _, _) => 0);
        using var result = new VolumeResult();
        using var camera = new Camera(volume);
        var clock = Stopwatch.StartNew();
        for (int call = 0; call < 30 || clock.ElapsedMilliseconds < RunLength.Share(300); call++)
        {
            var options = new VolumeOptions
            {
                MultiValued = true,
                Connectivity = connectivities[call % 3],
                FillHoles = call % 4 == 0,
            };
            long[] volumes = new long[Label3D(volume, options, result).Count];
            foreach (int label in Voxels.Of<int>(result.Labels))
            {
                volumes[label]++;
            }

            Assert.That(result.Components.Select(part => part.Volume).SequenceEqual(volumes.Skip(1)));
        }
    }
}

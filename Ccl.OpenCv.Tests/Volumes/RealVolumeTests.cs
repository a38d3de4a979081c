using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Volumes;

/// <summary>The counts are scikit-image's.</summary>
public sealed class RealVolumeTests
{
    private static IEnumerable<Target> Targets => [Target.Cpus.First(), .. Target.Gpus.Take(1)];

    [TestCaseSource(nameof(Targets))]
    public void TheScanHasItsKnownCounts(Target target) =>
        AssertCounts(target, "mri.tif", new VolumeOptions { Foreground = PixelRule.Above(128) }, [448, 91, 64]);

    [Test]
    public void TheAtlasHasItsKnownCounts() =>
        AssertCounts(Target.Cpus.First(), "atlas.tif", new VolumeOptions { MultiValued = true }, [2067, 387, 341]);

    private static void AssertCounts(Target target, string name, VolumeOptions options, int[] counts)
    {
        Assert.That(Cv2.ImReadMulti(TestData.Find($"volumes/{name}"), out Mat[] slices, ImreadModes.Unchanged));
        using ComponentLabeler labeler = target.Open();
        using var result = new VolumeResult();
        foreach ((VoxelConnectivity connectivity, int count) in Enum.GetValues<VoxelConnectivity>().Zip(counts))
        {
            labeler.Label3D(slices, options with { Connectivity = connectivity, Outputs = LabelOutputs.Stats }, result);
            Assert.That(
                (result.Components.Count, result.Device),
                Is.EqualTo((count, target.Device)),
                $"{connectivity}. {result.FallbackReason}");
        }

        Array.ForEach(slices, slice => slice.Dispose());
    }
}

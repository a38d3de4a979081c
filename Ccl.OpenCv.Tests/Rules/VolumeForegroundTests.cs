using System.Runtime.InteropServices;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Tests.Support;
using Ccl.OpenCv.Tests.Volumes;

namespace Ccl.OpenCv.Tests.Rules;

/// <summary>A call on a volume with a rule, against a flood fill of the rule's mask.</summary>
public sealed class VolumeForegroundTests(Target target) : VolumeFixture(target)
{
    [Test]
    public void RandomTreesGiveTheComponentsOfTheirMasks()
    {
        int found = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            using var random = new RandomRules(seed);
            var volumes = new RandomVolumes(random);
            (PixelRule rule, VoxelMask mask) = volumes.Tree(levels: seed % 3);
            Mat expected = random.Own(volumes.Volume.Clone()), applied = random.Own(new Mat());
            byte[] voxels = [.. mask.Voxels.Select(isSet => isSet ? byte.MaxValue : byte.MinValue)];
            voxels.CopyTo(Voxels.Of<byte>(expected));
            var plain = new VolumeOptions { Connectivity = random.Pick(Enum.GetValues<VoxelConnectivity>()) };
            VolumeOptions options = plain with { Foreground = rule };
            Mat[] slices = [.. Enumerable.Range(0, mask.Depth).Select(z => random.Own(Slice(volumes.Volume, z)))];

            using VolumeResult whole = Label3D(volumes.Volume, options),
                stacked = FromTarget(Labeler.Label3D(slices, options));
            using VolumeResult alone = Label3D(volumes.Volume, options with { Outputs = LabelOutputs.Mask });
            rule.Apply(volumes.Volume, applied);

            whole.AssertMatches(expected, plain);
            stacked.AssertMatches(expected, plain);
            Assert.That(alone.Count, Is.EqualTo(whole.Count));
            Assert.That(
                Voxels.Of<byte>(alone.Mask).SequenceEqual(voxels) && Voxels.Of<byte>(applied).SequenceEqual(voxels));
            found += whole.Count > 2 ? 1 : 0;
        }

        Assert.That(found, Is.AtLeast(6));
    }

    [Test]
    public void ColourAndOtsuTakeTheWholeVolume([Values] bool isOtsu)
    {
        using var random = new RandomRules(1);
        Mat volume = random.Own(new Mat([5, 9, 70], MatType.CV_8UC3)), flat = random.Own(volume.Reshape(3, 45, 70));
        Span<byte> bytes = MemoryMarshal.AsBytes(flat.AsSpan<Vec3b>());
        for (int i = 0; i < bytes.Length; i++)
        {
            // Each slice is brighter than the last, so none has the whole volume's level.
            bytes[i] = (byte)random.Random.Next(100 + (i / 70));
        }

        Recipe recipe = (isOtsu ? Recipe.AboveOtsu : Recipe.Above(90)).AfterCvtColor(ColorConversionCodes.BGR2GRAY);
        Mat grey = random.Own(flat.CvtColor(ColorConversionCodes.BGR2GRAY));
        double level = Cv2.Threshold(grey, grey, 0, 255, ThresholdTypes.Otsu);

        using VolumeResult result = Label3D(volume, new VolumeOptions { Foreground = recipe.Rule });

        result.AssertMatches(random.Own(random.Own(recipe.OpenCvMask(flat)).Reshape(1, 5, 9, 70)), new VolumeOptions());
        Assert.That(result.OtsuLevel, Is.EqualTo(isOtsu ? level : null));
    }
}

using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Volumes;

/// <summary>A volume's whole answer, from a flood fill and a walk over every voxel.</summary>
internal static class VolumeOracle
{
    public static void AssertMatches(this VolumeResult result, Mat volume, VolumeOptions options)
    {
        int depth = volume.Size(0), height = volume.Size(1), width = volume.Size(2);
        string what = $"{width}x{height}x{depth}, {options}";
        int[] values = Voxels.Values(volume), labels = FloodFill.Label(volume, options);
        Part[] all =
            [.. Enumerable.Range(0, labels.Length).Where(at => labels[at] != 0).GroupBy(at => labels[at], Measure)];
        Part[] kept =
        [
            .. all.Where(part => part.Volume >= options.MinVolume && part.Volume <= options.MaxVolume)
                .Where(part => !(options.ExcludeBorder && IsOnBorder(part.Box)))
                .GroupBy(part => part.Value)
                .SelectMany(parts => parts.OrderByDescending(part => part.Volume)
                    .Take(options.KeepLargestPerValue ?? int.MaxValue))
                .OrderByDescending(part => part.Volume)
                .ThenBy(part => part.Label)
                .Take(options.KeepLargest ?? int.MaxValue)
                .OrderBy(part => part.Label),
        ];
        int[] renumbered = new int[all.Length + 1];
        for (int i = 0; i < kept.Length; i++)
        {
            renumbered[kept[i].Label] = i + 1;
        }

        Assert.That(result.Count, Is.EqualTo(kept.Length + 1), what);
        if (options.Outputs.HasFlag(LabelOutputs.Labels))
        {
            Assert.That(
                (result.Labels.Size(0), result.Labels.Size(1), result.Labels.Size(2)),
                Is.EqualTo((depth, height, width)));
            Assert.That(
                Voxels.Of<int>(result.Labels).SequenceEqual(Array.ConvertAll(labels, label => renumbered[label])),
                what);
        }

        if (options.Outputs.HasFlag(LabelOutputs.Mask))
        {
            Assert.That(Voxels.Of<byte>(result.Mask)
                .SequenceEqual(Array.ConvertAll(labels, label => (byte)(renumbered[label] == 0 ? 0 : 255))), what);
        }

        if (options.Outputs.HasFlag(LabelOutputs.Stats))
        {
            var actual = result.Components.Select(
                part =>
                    new Part(part.Label, part.Box, part.Volume, part.Centroid, options.MultiValued ? part.Value : 0));
            Assert.That(actual.SequenceEqual(kept.Select((part, i) => part with { Label = i + 1 })), what);
        }

        bool IsOnBorder(VoxelBox box) =>
            box.X == 0 || box.Y == 0 || box.X + box.Width == width || box.Y + box.Height == height
            || (depth > 1 && (box.Z == 0 || box.Z + box.Depth == depth));

        Part Measure(int label, IEnumerable<int> places)
        {
            int[] xs = [.. places.Select(at => at % width)], ys = [.. places.Select(at => at / width % height)];
            int[] zs = [.. places.Select(at => at / width / height)];
            var box = new VoxelBox(
                xs.Min(), ys.Min(), zs.Min(), xs.Max() - xs.Min() + 1, ys.Max() - ys.Min() + 1,
                zs.Max() - zs.Min() + 1);
            var centroid = new Point3d(xs.Average(), ys.Average(), zs.Average());
            return new Part(label, box, xs.Length, centroid, options.MultiValued ? values[places.First()] : 0);
        }
    }

    private readonly record struct Part(int Label, VoxelBox Box, long Volume, Point3d Centroid, int Value);
}

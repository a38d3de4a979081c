using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Whether splitting, joining and filling take any more for each pixel at ten times the size.</summary>
internal static class ObjectScaleTable
{
    private const int Growth = 10, Width = 1280, Height = 720, Side = 256;

    // Ten times the area, in the same shape.
    private const int LargeWidth = 4048, LargeHeight = 2277;

    [Suite("object-scale", "Time and memory of splitting, joining and filling at ten times the size.")]
    public static void Print(Settings _)
    {
        Report.Table(
            $"At {Growth} times the size, on the CPU. A growth of 1 is in step with the image",
            "Input", "ns a pixel", "Large", "Growth", "Growth of the plain call", "Scratch bytes a pixel", "Large");
        (string name, Mat first) = Crowds.Nuclei().First();
        using Mat nuclei = first, crowd = nuclei.Repeat(1, 2), text = Crowds.Text().Mask;
        Row($"Split, {name} tiled", crowd.Clone(), crowd.Repeat(2, 5), ObjectsTable.Split);
        Split("one huge component", Crowds.Dumbbell);
        Split("one thin diagonal", (w, h) => Patterns.Where(w, h, (x, y) => Math.Abs(x - ((long)y * w / h)) < 3));
        Split("a spiral", Patterns.Named["spiral"]);
        Split("70% noise", (w, h) => Patterns.Noise(w, h, 0.7));
        Row("Join, text tiled", text.Clone(), text.Repeat(2, 5), ObjectsTable.Join);
        Row(
            "Join within 3, 3, 2% noise",
            Patterns.Noise(Width, Height, 0.02),
            Patterns.Noise(LargeWidth, LargeHeight, 0.02),
            new LabelOptions { JoinWithin = new Size(3, 3) });

        using Mat blobs = Voxels.Blobs(Side), small = Voxels.Porous(blobs), flat = small.Reshape(1, Side * Side, Side);
        using Mat repeated = flat.Repeat(Growth, 1), large = repeated.Reshape(1, Growth * Side, Side, Side);
        Row("FillHoles, porous blobs", small, large, new VolumeOptions { FillHoles = true });
        Row("The same, MaxHoleVolume = 500", small, large, new VolumeOptions { FillHoles = true, MaxHoleVolume = 500 });

        static void Split(string name, Func<int, int, Mat> make) =>
            Row($"Split, {name}", make(Width, Height), make(LargeWidth, LargeHeight), ObjectsTable.Split);
    }

    private static void Row(string name, Mat small, Mat large, LabelOptions options)
    {
        using LabelResult smallResult = new(), largeResult = new();
        using (small)
        using (large)
        {
            Row(name, small, large, (labeler, image, isPlain) =>
                labeler.Label(image, isPlain ? null : options, image == small ? smallResult : largeResult));
        }
    }

    private static void Row(string name, Mat small, Mat large, VolumeOptions options)
    {
        using VolumeResult smallResult = new(), largeResult = new();
        Row(name, small, large, (labeler, volume, isPlain) =>
            labeler.Label3D(volume, isPlain ? null : options, volume == small ? smallResult : largeResult));
    }

    private static void Row(string name, Mat small, Mat large, Action<ComponentLabeler, Mat, bool> call)
    {
        using ComponentLabeler forSmall = new(CclBackend.Cpu), forLarge = new(CclBackend.Cpu);
        double[] times = Race.Medians(() => call(forSmall, small, false), () => call(forLarge, large, false));
        double smallBytes = forSmall.RetainedBytes, largeBytes = forLarge.RetainedBytes;
        double[] plain = Race.Medians(() => call(forSmall, small, true), () => call(forLarge, large, true));
        Report.Row(
            name,
            $"{times[0] * 1e6 / small.Total():F2}",
            $"{times[1] * 1e6 / large.Total():F2}",
            $"{times[1] / times[0] / Growth:F2}x",
            $"{plain[1] / plain[0] / Growth:F2}x",
            $"{smallBytes / small.Total():F2}",
            $"{largeBytes / large.Total():F2}");
    }
}

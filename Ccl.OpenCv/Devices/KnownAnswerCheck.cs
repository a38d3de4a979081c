using Ccl.OpenCv.Cpu;
using Ccl.OpenCv.Gpu;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Devices;

/// <summary>Has a GPU label a small picture through every kernel, and compares each byte with the CPU back end's answer.</summary>
internal static unsafe class KnownAnswerCheck
{
    // Several tiles each way, and partial ones.
    private const int Width = 299, Height = 101;

    /// <exception cref="GpuFaultException">The device failed, or its answer differs.</exception>
    public static void Run(GpuBackend gpu)
    {
        using var cpu = new CpuBackend();
        fixed (byte* pixels = Picture())
        {
            var image = new Plane(pixels, Width, sizeof(byte));
            var plain = new LabelRequest { Image = image, Width = Width, Height = Height, Adjacency = Adjacency.EightByBlocks, MaxThreads = 1, LabelSize = sizeof(int), WantsStats = true };
            Compare(gpu, cpu, plain);
            Compare(gpu, cpu, plain with { Adjacency = Adjacency.Four, MaxHoleArea = 3, WantsMask = true, Selection = new Selection(2, int.MaxValue, false, null) });
            Compare(gpu, cpu, plain with { Adjacency = Adjacency.Eight, MultiValued = true, Background = 0, WantsShape = true, Intensity = image });
        }
    }

    private static void Compare(GpuBackend gpu, CpuBackend cpu, in LabelRequest request)
    {
        if (!gpu.CanRun(request))
        {
            return;
        }

        using Capture expected = new(), actual = new();
        cpu.Label(request, expected);
        gpu.Label(request, actual);
        if (!expected.Bytes.SequenceEqual(actual.Bytes))
        {
            throw new GpuFaultException(GpuFault.WrongAnswer, "gave a wrong answer in its known-answer check. Updating the graphics driver may help.");
        }
    }

    /// <summary>Noise of three values that thickens from left to right, so that it has specks, mazes and one large region.</summary>
    private static byte[] Picture()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, Width * Height).Select(i => (byte)(random.Next(Width) < i % Width ? 100 * random.Next(1, 3) : 0))];
    }

    private sealed class Capture : ILabelSink, IDisposable
    {
        private readonly NativeBuffer<byte> memory = new();
        private int length;

        public Span<byte> Bytes => new(memory.Items, length);

        public LabelTargets Open(in LabelRequest request, int count)
        {
            int rowSize = (2 * sizeof(double)) + (6 * sizeof(int)) + sizeof(ShapeSums) + sizeof(IntensitySums);
            byte* start = memory.Reserve(length = (count * rowSize) + (Width * Height * (sizeof(int) + 1)));
            Bytes.Clear();
            Plane shapes = new(start, sizeof(ShapeSums), 1), intensities = new(shapes.Row(count), sizeof(IntensitySums), 1);
            Plane centroids = new(intensities.Row(count), 2 * sizeof(double), 1), stats = new(centroids.Row(count), 5 * sizeof(int), 1);
            Plane values = new(stats.Row(count), sizeof(int), 1), labels = new(values.Row(count), Width * sizeof(int), sizeof(int));
            Plane mask = request.WantsMask ? new Plane(labels.Row(Height), Width, 1) : default;
            return new LabelTargets { Labels = labels, Mask = mask, Stats = stats, Centroids = centroids, Values = values, Shapes = shapes, Intensities = intensities };
        }

        public void Dispose() => memory.Release();
    }
}

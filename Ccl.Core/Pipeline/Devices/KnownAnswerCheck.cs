using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>
/// Has a GPU label a small picture through every kernel, and compares each byte with the CPU back end's answer.
/// </summary>
internal static unsafe class KnownAnswerCheck
{
    // Several tiles each way, and partial ones. So wide that one tile's sums pass 32 bits, in groupshared memory too.
    private const int Width = 2499, Height = 67;

    /// <exception cref="GpuFaultException">The device failed, or its answer differs.</exception>
    public static void Run(GpuBackend gpu)
    {
        using var stages = new HostStages();
        byte[] classes = Picture();
        fixed (byte* pixels = classes)
        fixed (ushort* grey = Array.ConvertAll(classes, value => (ushort)(ushort.MaxValue - value)))
        {
            var plain = new LabelRequest
            {
                Image = new Plane(pixels, Width, sizeof(byte)),
                Width = Width,
                Height = Height,
                Adjacency = Adjacency.EightByBlocks,
                MaxThreads = 1,
                LabelSize = sizeof(int),
                WantsStats = true,
            };
            var deep = new Plane(grey, Width * sizeof(ushort), sizeof(ushort));
            LabelRequest values = plain with { Adjacency = Adjacency.Eight, MultiValued = true, Background = 0 };
            Compare(gpu, stages, plain with { Measures = MeasureKinds.Shape, Intensity = deep });
            Compare(gpu, stages, plain with { Adjacency = Adjacency.Four });
            Compare(gpu, stages, values with { Intensity = plain.Image });
            CompareVolumes(gpu, stages, plain);
        }

        gpu.ForgetFrames();
    }

    /// <summary>A part of the picture in which the noise is thin, as three slices that end inside tiles.</summary>
    private static void CompareVolumes(GpuBackend gpu, HostStages stages, in LabelRequest image)
    {
        const int Depth = 3, SliceHeight = 13;
        var stack = new SliceStack
        {
            Height = SliceHeight,
            Depth = Depth,
            Step = SliceHeight * Width,
            Connectivity = VoxelConnectivity.Connectivity26,
        };
        LabelRequest volume = image with
        {
            Width = 601,
            Height = Depth * SliceHeight,
            Stack = stack,
            Adjacency = Adjacency.Eight,
            WantsStats = false,
        };
        Compare(gpu, stages, volume);
        Compare(gpu, stages, volume with { MultiValued = true, Background = 0 });
    }

    private static void Compare(GpuBackend gpu, HostStages stages, LabelRequest request)
    {
        if (!gpu.CanRun(request))
        {
            return;
        }

        using MemorySink expected = new(), actual = new();
        stages.Prepare(ref request);
        stages.LabelOnCpu(request);
        stages.Deliver(request, expected);
        gpu.Label(request, stages.RunsForGpu(request));
        stages.Deliver(request, actual);
        if (!expected.Matches(actual))
        {
            throw new GpuFaultException(
                GpuFault.WrongAnswer,
                "gave a wrong answer in its known-answer check. Updating the graphics driver may help.");
        }
    }

    /// <summary>
    /// Noise of three values that thickens from left to right, so that it has specks, mazes and one large region.
    /// </summary>
    private static byte[] Picture()
    {
        var random = new Random(1);
        byte[] pixels = new byte[Width * Height];
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (byte)(random.Next(Width) < i % Width ? 100 * random.Next(1, 3) : 0);
        }

        return pixels;
    }
}

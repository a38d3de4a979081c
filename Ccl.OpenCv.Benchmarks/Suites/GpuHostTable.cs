using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>The host's share of a GPU call, which no GPU can beat, beside the CPU back end's whole call.</summary>
internal static class GpuHostTable
{
    private const int Width = 1920, Height = 1080, Side = 4096, VolumeSide = 128;

    [Suite("gpu-host", "Only the last table of gpu: a call on a GPU that takes no time, against the CPU back end.")]
    public static void Print(Settings settings)
    {
        if (settings.Gpus.FirstOrDefault() is not { } gpu)
        {
            return;
        }

        Report.Table(
            "Milliseconds on a GPU that takes no time",
            "Frame", "Request", "CPU back end", "The host's share", "That GPU saves", "Auto uses");
        using Mat grey = new();
        Cv2.Resize(settings.Photos[0].Grey, grey, new Size(Width, Height));
        using Mat photo = Photos.Mask(settings.Photos[0].Grey, Width, Height);
        using Mat large = Photos.Mask(settings.Photos[0].Grey, Side, Side);
        using Mat noise = Patterns.Noise(Width, Height, 0.5), specks = Patterns.Noise(Width, Height, 0.1);
        using Mat dots = Patterns.Named["dots"](Width, Height), classes = new();
        grey.ConvertTo(classes, MatType.CV_8UC1, 1 / 40.0);
        using Mat deep = new(), wideClasses = new();
        grey.ConvertTo(deep, MatType.CV_16UC1, 257);
        classes.ConvertTo(wideClasses, MatType.CV_32SC1);
        using Mat blobs = Voxels.Blobs(VolumeSide), foam = Voxels.Noise(VolumeSide, VolumeSide, VolumeSide, 0.3);
        using Mat cells = Voxels.Cells(VolumeSide, MatType.CV_16UC1);
        LabelOptions plain = new(), stats = plain with { Outputs = LabelOutputs.Stats };
        string name = settings.Photos[0].Name;
        Image($"{name}, 1080p", "Labels and stats", photo, plain);
        Image($"{name}, 1080p", "Labels", photo, plain with { Outputs = LabelOutputs.Labels });
        Image($"{name}, 1080p", "Stats", photo, stats);
        Image($"{name}, 1080p", "`MeasureShape`", photo, plain with { MeasureShape = true });
        Image($"{name}, 1080p", "`IntensityImage`", photo, plain with { IntensityImage = grey });
        Image($"{name}, 1080p", "`IntensityImage`, 16-bit", photo, plain with { IntensityImage = deep });
        Image($"{name}, 1080p", "`AboveOtsu`", grey, plain with { Foreground = PixelRule.AboveOtsu });
        Image($"{name}, 1080p", "`SplitTouching`", photo, plain with { SplitTouching = 1 });
        Image($"{name}, 1080p", "`JoinWithin`", photo, plain with { JoinWithin = new Size(12, 0) });
        Image($"{name} in 7 classes, 1080p", "`MultiValued`", classes, plain with { MultiValued = true });
        Image($"{name} in 7 classes, 1080p", "`MultiValued`, 32-bit", wideClasses, plain with { MultiValued = true });
        Image($"{name}, 4096x4096", "Labels and stats", large, plain);
        Image($"{name}, 4096x4096", "Stats", large, stats);
        Image("50% noise, 1080p", "Labels and stats", noise, plain);
        Image("50% noise, 1080p", "Stats", noise, stats);
        Image("10% noise, 1080p", "Labels and stats", specks, plain);
        Image("Dots, 1080p", "Labels and stats", dots, plain);
        Image("Dots, 1080p", "Stats", dots, stats);
        Volume("Blobs", "Labels and stats", blobs, new VolumeOptions());
        Volume("30% noise", "Labels and stats", foam, new VolumeOptions());
        Volume("Cells", "`MultiValued`", cells, new VolumeOptions { MultiValued = true });

        void Image(string frame, string request, Mat image, LabelOptions options)
        {
            using LabelResult ours = new(), theirs = new();
            Row(gpu, frame, request, (labeler, isCpu) => labeler.Label(image, options, isCpu ? ours : theirs));
            if (options.Outputs.HasFlag(LabelOutputs.Labels))
            {
                Report.RequireSame(Answer.Difference(ours.Labels, theirs.Labels, "the labels"), frame);
            }

            if (options.Outputs.HasFlag(LabelOutputs.Stats))
            {
                Report.RequireSame(Answer.Difference(ours.Stats, theirs.Stats, "the stats"), frame);
            }
        }

        void Volume(string frame, string request, Mat volume, VolumeOptions options)
        {
            using VolumeResult ours = new(), theirs = new();
            Row(gpu, $"{frame}, {VolumeSide} cubed", request,
                (labeler, isCpu) => labeler.Label3D(volume, options, isCpu ? ours : theirs));
            bool isSame = Voxels.Values(ours.Labels!).AsSpan().SequenceEqual(Voxels.Values(theirs.Labels!));
            Report.RequireSame(isSame ? null : "the labels", frame);
        }
    }

    private static void Row(CclDevice gpu, string frame, string request, Action<ComponentLabeler, bool> call)
    {
        ReplayDevice? replay = null;
        CclDevice instant = DeviceDecorator.Wrap(gpu, inner => replay = new ReplayDevice(inner), isHardware: false);
        using ComponentLabeler cpu = new(CclBackend.Cpu), host = new(instant);

        // The second frame's copy is sized by the first.
        call(host, false);
        call(host, false);
        replay!.Replays = true;
        double[] times = Race.Medians(() => call(cpu, true), () => call(host, false));
        if (replay.Replayed == 0)
        {
            throw new InvalidDataException($"{gpu} cannot hold {frame}.");
        }

        Report.Row(
            frame, request, Report.Time(times[0]), Report.Time(times[1]), $"{100 * (1 - (times[1] / times[0])):F0}%",
            AutoAsksGpu(gpu, labeler => call(labeler, true)) ? "The GPU" : "The CPU");
    }

    /// <summary>For the second frame, since the first tells automatic choice what these frames are like.</summary>
    private static bool AutoAsksGpu(CclDevice gpu, Action<ComponentLabeler> call)
    {
        int frames = 0;
        CclDevice asked = DeviceDecorator.Wrap(gpu, inner => new Declining(inner, () => frames++), isHardware: false);
        using ComponentLabeler automatic = Inside.Labeler(Inside.InOrder(asked));
        call(automatic);
        frames = 0;
        call(automatic);
        return frames != 0;
    }

    /// <summary>Leaves each frame to the CPU, which is far quicker than a software device.</summary>
    private sealed class Declining(IGpuDevice inner, Action onFrame) : DeviceDecorator(inner)
    {
        public override IGpuBuffer Allocate(GpuMemory memory, int length)
        {
            onFrame();
            throw new GpuFaultException(GpuFault.TooLarge, "declines every frame.");
        }
    }
}

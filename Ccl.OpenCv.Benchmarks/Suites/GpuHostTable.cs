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
        using Mat blobs = Voxels.Blobs(VolumeSide), foam = Voxels.Noise(VolumeSide, VolumeSide, VolumeSide, 0.3);
        using Mat cells = Voxels.Cells(VolumeSide, MatType.CV_16UC1);
        LabelOptions plain = new(), stats = plain with { Outputs = LabelOutputs.Stats };
        string name = settings.Photos[0].Name;
        Image($"{name}, 1080p", "Labels and stats", photo, plain);
        Image($"{name}, 1080p", "Labels", photo, plain with { Outputs = LabelOutputs.Labels });
        Image($"{name}, 1080p", "Stats", photo, stats);
        Image($"{name}, 1080p", "`MeasureShape`", photo, plain with { MeasureShape = true });
        Image($"{name}, 1080p", "`IntensityImage`", photo, plain with { IntensityImage = grey });
        Image($"{name}, 1080p", "`AboveOtsu`", grey, plain with { Foreground = PixelRule.AboveOtsu });
        Image($"{name} in 7 classes, 1080p", "`MultiValued`", classes, plain with { MultiValued = true });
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
            Row(gpu, frame, request, (labeler, isCpu) => labeler.Label(image, options, isCpu ? ours : theirs).Device);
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
                (labeler, isCpu) => labeler.Label3D(volume, options, isCpu ? ours : theirs).Device);
            bool isSame = Voxels.Values(ours.Labels!).AsSpan().SequenceEqual(Voxels.Values(theirs.Labels!));
            Report.RequireSame(isSame ? null : "the labels", frame);
        }
    }

    private static void Row(CclDevice gpu, string frame, string request, Func<ComponentLabeler, bool, CclDevice> call)
    {
        ReplayDevice? replay = null;
        CclDevice instant = DeviceDecorator.Wrap(gpu, inner => replay = new ReplayDevice(inner), isHardware: false);
        using ComponentLabeler cpu = new(CclBackend.Cpu), host = new(instant);
        string chosen;
        using (ComponentLabeler automatic = Inside.Labeler(Inside.InOrder(instant)))
        {
            chosen = call(automatic, false) == instant ? "The GPU" : "The CPU";

            // The second frame's copy is sized by the first.
            call(host, false);
            if (call(host, false) != instant)
            {
                throw new InvalidDataException($"{gpu} cannot hold {frame}.");
            }
        }

        replay!.Replays = true;
        double[] times = Race.Medians(() => call(cpu, true), () => call(host, false));
        double saving = 1 - (times[1] / times[0]);
        Report.Row(frame, request, Report.Time(times[0]), Report.Time(times[1]), $"{100 * saving:F0}%", chosen);
    }
}

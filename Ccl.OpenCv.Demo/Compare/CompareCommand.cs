using System.CommandLine;
using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Reading;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Frames;
using Ccl.OpenCv.Demo.Segmenting;

namespace Ccl.OpenCv.Demo.Compare;

internal sealed class CompareCommand : Command
{
    public CompareCommand(CancellationToken stop)
        : base("compare", "Run every device beside OpenCV: print the times, and whether every bit matches.")
    {
        Argument<string> file = Parsers.InputArgument<string>(
            "IMAGE|VIDEO", "The picture or video, thresholded as by label.", ArgumentArity.ExactlyOne);
        Add(file);
        SetAction(parsed => (int)Run(parsed.GetRequiredValue(file), stop));
    }

    private static ExitCode Run(string path, CancellationToken stop)
    {
        ComponentLabeler[] labelers = [.. CclDevice.All.Select(device => new ComponentLabeler(device))];
        try
        {
            using var eight = new Comparison(labelers, PixelConnectivity.Connectivity8);
            using var four = new Comparison(labelers, PixelConnectivity.Connectivity4);
            Comparison[] comparisons = [eight, four];

            bool isVideo = !InputFile.HasPictureExtension(path);
            string subject = isVideo ? CompareVideo(path, comparisons, stop) : ComparePicture(path, comparisons);
            if (eight.LabelCount == 0)
            {
                return ExitCode.Interrupted;
            }

            Terminal.Say($"{path}: {subject}");
            return ComparisonReport.Print(comparisons, isVideo);
        }
        finally
        {
            Array.ForEach(labelers, labeler => labeler.Dispose());
        }
    }

    private static string ComparePicture(string path, Comparison[] comparisons)
    {
        using Scan scan = PictureSource.Load(path);
        using var mask = Segmentation.ByThreshold(path, scan.Picture, Threshold.Automatic);
        Array.ForEach(comparisons, comparison => comparison.AddPicture(mask.Image));
        return $"{mask.Image.Width}x{mask.Image.Height}, {mask.Method}";
    }

    private static string CompareVideo(string path, Comparison[] comparisons, CancellationToken stop)
    {
        using var video = new VideoSource(path);
        using var mask = new Mat();
        int count = 0;
        Terminal.WithProgress(video.Info.Name, video.Info.Length, step =>
        {
            // Decoding stays on this thread, where it cannot compete with what is being timed.
            while (!stop.IsCancellationRequested)
            {
                Mat? frame = video.Read();
                if (frame is null)
                {
                    break;
                }

                using var picture = new Picture(Raster.Of(frame));
                Threshold.Automatic.Apply(picture, mask);
                Array.ForEach(comparisons, comparison => comparison.AddFrame(mask, count));
                count++;
                step();
            }
        });
        return $"{mask.Width}x{mask.Height}, {Terminal.Count(count, "frame")}";
    }
}

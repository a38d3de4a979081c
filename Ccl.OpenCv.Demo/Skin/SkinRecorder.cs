using Ccl.Files.Disk;
using Ccl.Files.Writing;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Frames;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>
/// Writes a run's files. None is touched before the first frame, and each is whole however the run ends.
/// </summary>
internal sealed class SkinRecorder(SkinSettings settings, SourceInfo source) : IDisposable
{
    private readonly string? output = settings.Output, csvPath = settings.Csv;
    private readonly VideoOutput? video =
        settings.Output is { } path && VideoOutput.HasVideoExtension(path) ? new(path, source.FramesPerSecond) : null;

    private readonly Mat lastPicture = new();
    private RegionCsv? csv;

    public int Frames { get; private set; }

    public static void CheckFormat(string? output)
    {
        if (output is not null && !VideoOutput.HasVideoExtension(output) && !OutputFile.HasPictureExtension(output))
        {
            throw OutputFile.Unwritable(
                output,
                $"the name must end in {string.Join(", ", VideoOutput.Extensions)} or a picture format, such as .png");
        }
    }

    public void Record(Mat annotated, IEnumerable<TrackedRegion> regions)
    {
        if (video is not null)
        {
            video.Write(annotated);
        }
        else if (output is not null)
        {
            annotated.CopyTo(lastPicture);
        }

        if (csvPath is not null)
        {
            csv ??= new RegionCsv(csvPath, hasFrameColumn: source.Kind != SourceKind.Picture, settings.WritesTracks);
            csv.Write(Frames, regions);
        }

        Frames++;
    }

    /// <summary>Completes the files, after one frame or more, and says where they are.</summary>
    public void Finish()
    {
        video?.Finish();
        if (video is null && output is not null)
        {
            ImageFile.Write(output, lastPicture);
        }

        foreach (string path in new[] { output, csvPath }.OfType<string>())
        {
            Terminal.Say($"Wrote {Path.GetFullPath(path)}");
        }
    }

    public void Dispose()
    {
        video?.Dispose();
        lastPicture.Dispose();
        csv?.Dispose();
    }
}

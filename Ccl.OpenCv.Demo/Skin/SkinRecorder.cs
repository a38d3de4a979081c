using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Files;
using Ccl.OpenCv.Demo.Frames;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>Writes a run's files. None is touched before the first frame, and each is whole however the run ends.</summary>
internal sealed class SkinRecorder(string? output, string? csvPath, SourceInfo source) : IDisposable
{
    private readonly VideoOutput? video = output is not null && VideoOutput.HasVideoExtension(output)
        ? new(output, source.FramesPerSecond)
        : null;
    private readonly Mat lastPicture = new();
    private ComponentCsv? csv;

    public int Frames { get; private set; }

    public static void CheckFormat(string? output)
    {
        if (output is not null && !VideoOutput.HasVideoExtension(output) && !ImageFile.HasImageExtension(output))
        {
            throw OutputFile.Unwritable(
                output, $"the name must end in {string.Join(", ", VideoOutput.Extensions)} or a picture format, such as .png");
        }
    }

    public void Record(Mat annotated, IEnumerable<Component> regions)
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
            csv ??= source.Kind == SourceKind.Picture ? ComponentCsv.ForOnePicture(csvPath) : ComponentCsv.ForFrames(csvPath);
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

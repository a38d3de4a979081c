using System.Diagnostics.CodeAnalysis;
using Ccl.Files.Disk;
using Ccl.Files.Writing;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>What the keys and the mouse do.</summary>
internal sealed class SkinControls(SkinWindow window, SkinSegmenter segmenter, SkinView view)
{
    private const char Escape = '\e';

    public bool WantsToQuit { get; private set; }

    /// <summary>
    /// Acts on any key or click, and says whether there was one. <paramref name="frame"/> is the frame on show, if any.
    /// </summary>
    public bool Poll([NotNullWhen(true)] Mat? frame)
    {
        char? key = SkinWindow.PollKey();
        WantsToQuit = key is 'Q' or Escape || !SkinWindow.IsOpen;
        if (WantsToQuit || frame is null)
        {
            return false;
        }

        Point? click = window.TakeClick();
        if (click is { } point && new Rect(default, frame.Size()).Contains(point))
        {
            segmenter.Model = SkinModel.Sample(frame, point);
            Announce($"Calibrated to the colour at ({point.X}, {point.Y}).");
        }

        switch (key)
        {
            case 'B':
                segmenter.UseNextDevice();
                view.ForgetTimes();
                break;
            case 'C':
                segmenter.Connectivity = segmenter.Connectivity == PixelConnectivity.Connectivity8
                    ? PixelConnectivity.Connectivity4
                    : PixelConnectivity.Connectivity8;
                view.ForgetTimes();
                break;
            case 'M':
                view.ShowsMask = !view.ShowsMask;
                break;
            case 'R':
                segmenter.Model = SkinModel.Default;
                break;
            case 'S':
                SaveSnapshot();
                break;
        }

        return key is not null || click is not null;
    }

    private void SaveSnapshot()
    {
        try
        {
            string path =
                Enumerable.Range(1, int.MaxValue).Select(number => OutputFile.InDefaultFolder($"snapshot-{number}.png"))
                .First(name => !Path.Exists(name));
            ImageFile.Write(path, view.Canvas);
            Announce($"Saved {path}");
        }
        catch (FileException exception)
        {
            // Not worth ending a recording for.
            Announce(exception.Message);
        }
    }

    private void Announce(string text)
    {
        window.Notify(text);
        Terminal.Say(text);
    }
}

using System.Diagnostics;
using Ccl.OpenCv.Demo.Drawing;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>The window: a picture over a strip that lists the keys. Use it from one thread.</summary>
internal sealed class SkinWindow : IDisposable
{
    private const string Title = "ccl skin";
    private const string Keys = "[B]ack end  [C]onnectivity  [M]ask  [S]napshot  [R]eset colours  [Q]uit";
    private const string Hint = "Click on skin to calibrate the colours to that person and light.";
    private static readonly Size Largest = new(1280, 800);
    private static readonly TimeSpan NoticeLife = TimeSpan.FromSeconds(4);

    // Native code holds only a pointer to this, so a field must keep it from the collector.
    private readonly MouseCallback onMouse;
    private readonly Mat screen = new();
    private (string Text, long At)? notice;
    private Point? click;
    private Size pictureSize;

    private SkinWindow()
    {
        onMouse = (action, x, y, _, _) => click = action == MouseEventTypes.LButtonDown ? new Point(x, y) : click;
        Cv2.SetMouseCallback(Title, onMouse);
    }

    /// <summary>
    /// False once the user has closed it. GTK has no "visible" property, but every system knows this one.
    /// </summary>
    public static bool IsOpen
    {
        get
        {
            try
            {
                return Cv2.GetWindowProperty(Title, WindowPropertyFlags.AutoSize) >= 0;
            }
            catch (OpenCVException)
            {
                return false;
            }
        }
    }

    /// <summary>Null where there is no display.</summary>
    public static SkinWindow? TryOpen()
    {
        try
        {
            if (!Environment.UserInteractive)
            {
                return null;
            }

            Cv2.NamedWindow(Title, WindowFlags.Normal | WindowFlags.KeepRatio);
            return new SkinWindow();
        }
        catch (OpenCVException)
        {
            return null;
        }
    }

    /// <summary>Lets the window draw itself, and returns the key pressed, if any, in upper case.</summary>
    public static char? PollKey() => Cv2.WaitKey(1) is >= 0 and int key ? char.ToUpperInvariant((char)key) : null;

    public void Show(Mat picture)
    {
        string advice = notice is { } latest && Stopwatch.GetElapsedTime(latest.At) < NoticeLife ? latest.Text : Hint;
        new Pen(picture).CopyWithPanel(screen, Keys, advice);
        Cv2.ImShow(Title, screen);
        if (pictureSize != picture.Size())
        {
            pictureSize = picture.Size();
            double fit =
                Math.Min(1, Math.Min((double)Largest.Width / screen.Width, (double)Largest.Height / screen.Height));
            Cv2.ResizeWindow(Title, new Size(screen.Width * fit, screen.Height * fit));
        }
    }

    /// <summary>Shows a line in place of the hint for a few seconds.</summary>
    public void Notify(string text) => notice = (text, Stopwatch.GetTimestamp());

    /// <summary>The point clicked since the last call, if any.</summary>
    public Point? TakeClick()
    {
        (Point? taken, click) = (click, null);
        return taken;
    }

    public void Dispose()
    {
        Cv2.DestroyAllWindows();
        screen.Dispose();
    }
}

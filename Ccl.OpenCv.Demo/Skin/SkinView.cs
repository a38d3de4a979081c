using System.Diagnostics;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Drawing;
using Ccl.OpenCv.Demo.Timing;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>Turns a frame into the annotated picture that is shown and saved.</summary>
internal sealed class SkinView(SkinSegmenter segmenter) : IDisposable
{
    private readonly RegionPainter painter = new();
    private readonly Timings frameInterval = new(capacity: 30);
    private long? lastFrameAt;

    public Mat Canvas { get; } = new();

    public bool ShowsMask { get; set; }

    /// <summary>The overlay's lines for the latest frame.</summary>
    public string[] Status { get; private set; } = [];

    /// <summary>Draws the next frame of the source on <see cref="Canvas"/>.</summary>
    public LabelResult Advance(Mat frame)
    {
        long now = Stopwatch.GetTimestamp();
        if (lastFrameAt is { } then)
        {
            frameInterval.Add(Stopwatch.GetElapsedTime(then, now));
        }

        lastFrameAt = now;
        return Redraw(frame);
    }

    /// <summary>Draws a frame again after a setting has changed.</summary>
    public LabelResult Redraw(Mat frame)
    {
        LabelResult regions = segmenter.Segment(frame);
        if (ShowsMask)
        {
            Cv2.CvtColor(regions.Mask, Canvas, ColorConversionCodes.GRAY2BGR);
        }
        else
        {
            frame.CopyTo(Canvas);
        }

        painter.Paint(Canvas, regions);
        string rate = frameInterval.MedianMilliseconds is > 0 and var interval ? $" | {1000 / interval:0} fps" : "";
        Status =
        [
            $"{regions.Device} | {(int)segmenter.Connectivity}-connected{(segmenter.Model == SkinModel.Default ? "" : " | calibrated")}",
            $"labeling {segmenter.OurTime.On(regions.Device)}, OpenCV {segmenter.OpenCvTime} | "
                + $"{Terminal.Count(regions.Components.Count, "region")}{rate}",
        ];
        new Pen(Canvas).Panel(Status);
        return regions;
    }

    public void Dispose() => Canvas.Dispose();
}

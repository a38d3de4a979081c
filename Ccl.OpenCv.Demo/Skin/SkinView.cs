using System.Diagnostics;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Drawing;
using Ccl.OpenCv.Demo.Timing;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>Turns a frame into the annotated picture that is shown and saved.</summary>
internal sealed class SkinView(SkinSegmenter segmenter) : IDisposable
{
    // OpenCV would slow the picture, so it is timed on only some of every 30 frames: in a row, to warm its caches.
    private const int TimedFrames = 30, RacedFrames = 3;

    private readonly RegionTracker tracker = new();
    private readonly OpenCvSkin openCv = new();
    private readonly Mat picture = new();
    private readonly Timings frameInterval = new(TimedFrames);
    private readonly Timings ourTime = new(TimedFrames), openCvTime = new(TimedFrames);
    private long? lastFrameAt;
    private int framesTimed;

    public Mat Canvas { get; } = new();

    public bool ShowsMask { get; set; }

    /// <summary>The regions of the latest frame.</summary>
    public TrackedRegion[] Regions { get; private set; } = [];

    /// <summary>The status bar's lines for the latest frame.</summary>
    public string[] Status { get; private set; } = [];

    /// <summary>Draws the next frame of the source on <see cref="Canvas"/>.</summary>
    public void Advance(Mat frame)
    {
        long now = Stopwatch.GetTimestamp();
        if (lastFrameAt is { } then)
        {
            frameInterval.Add(Stopwatch.GetElapsedTime(then, now));
        }

        lastFrameAt = now;
        Redraw(frame);
    }

    /// <summary>Draws a frame again after a setting has changed.</summary>
    public void Redraw(Mat frame)
    {
        LabelResult regions = null!;
        ourTime.Measure(() => regions = segmenter.Segment(frame));
        if (framesTimed++ % TimedFrames < RacedFrames)
        {
            openCvTime.Measure(() => openCv.Segment(frame, segmenter.Model, segmenter.Connectivity));
        }

        if (ShowsMask)
        {
            Cv2.CvtColor(regions.Mask, picture, ColorConversionCodes.GRAY2BGR);
        }
        else
        {
            frame.CopyTo(picture);
        }

        Regions = tracker.Follow(regions.Components);
        RegionPainter.Paint(picture, regions, Regions);
        string rate = frameInterval.MedianMilliseconds is > 0 and var interval ? $" | {1000 / interval:0} fps" : "";
        string calibrated = segmenter.Model == SkinModel.Default ? "" : " | calibrated";
        Status =
        [
            $"{regions.Device} | {(int)segmenter.Connectivity}-connected{calibrated}",
            $"frame to regions: ours {ourTime.On(regions.Device)}, OpenCV {openCvTime} | "
                + $"{Terminal.Count(regions.Components.Count, "region")}{rate}",
        ];
        new Pen(picture).CopyWithPanel(Canvas, Status);
    }

    /// <summary>For when the device or the work has changed.</summary>
    public void ForgetTimes()
    {
        ourTime.Clear();
        openCvTime.Clear();
        framesTimed = 0;
    }

    public void Dispose()
    {
        openCv.Dispose();
        picture.Dispose();
        Canvas.Dispose();
    }
}

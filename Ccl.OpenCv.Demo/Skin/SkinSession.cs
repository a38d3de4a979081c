using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Frames;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>One run over a source: each frame is segmented, drawn and recorded, in a window or without one.</summary>
internal sealed class SkinSession : IDisposable
{
    private readonly IFrameSource source;
    private readonly SkinSegmenter segmenter;
    private readonly SkinView view;
    private readonly SkinRecorder recorder;

    public SkinSession(IFrameSource source, SkinSettings settings)
    {
        this.source = source;
        segmenter = new SkinSegmenter(settings);
        view = new SkinView(segmenter);
        recorder = new SkinRecorder(settings, source.Info);
    }

    public void Run(SkinWindow? window, int? frameLimit, CancellationToken stop)
    {
        using var frames = new FrameQueue(source, inRealTime: window is not null);
        try
        {
            if (window is null)
            {
                RunUnseen(frames, frameLimit, stop);
            }
            else
            {
                RunInWindow(frames, window, frameLimit, stop);
            }
        }
        finally
        {
            // What came before a camera was unplugged is still worth having.
            if (recorder.Frames > 0)
            {
                Terminal.Say($"{Terminal.Count(recorder.Frames, "frame")} on {view.Status[0]}");
                Terminal.Say($"At the end: {view.Status[1]}");
                recorder.Finish();
            }
        }
    }

    public void Dispose()
    {
        view.Dispose();
        segmenter.Dispose();
        recorder.Dispose();
    }

    private void RunUnseen(FrameQueue frames, int? frameLimit, CancellationToken stop) =>
        Terminal.WithProgress(source.Info.Name, new[] { frameLimit, source.Info.Length }.Min(), step =>
        {
            foreach (Mat frame in frames.TakeAll(stop).Take(frameLimit ?? int.MaxValue))
            {
                Process(frame);
                step();
            }
        });

    private void RunInWindow(FrameQueue frames, SkinWindow window, int? frameLimit, CancellationToken stop)
    {
        var controls = new SkinControls(window, segmenter, view);
        bool staysOpen = source.Info.Kind == SourceKind.Picture;
        Mat? shown = null;
        try
        {
            while (!stop.IsCancellationRequested && !controls.WantsToQuit && recorder.Frames != frameLimit
                && (staysOpen || !frames.IsFinished))
            {
                if (frames.IsFinished)
                {
                    stop.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(20));
                }
                else if (frames.Take() is { } next)
                {
                    shown?.Dispose();
                    Process(shown = next);
                    window.Show(view.Canvas);
                }

                if (controls.Poll(shown))
                {
                    view.Redraw(shown);
                    window.Show(view.Canvas);
                }
            }
        }
        finally
        {
            shown?.Dispose();
        }
    }

    private void Process(Mat frame)
    {
        view.Advance(frame);
        recorder.Record(view.Canvas, view.Regions);
    }
}

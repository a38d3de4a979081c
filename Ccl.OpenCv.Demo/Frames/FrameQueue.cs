using System.Threading.Channels;

namespace Ccl.OpenCv.Demo.Frames;

/// <summary>
/// Reads a source on a thread of its own, so that capture and processing overlap.
/// A camera's stale frames are dropped, which keeps the picture live; a file loses none.
/// </summary>
internal sealed class FrameQueue : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    private readonly CancellationTokenSource closing = new();
    private readonly Channel<Mat> frames;
    private readonly Task reading;
    private Task<bool>? arrival;

    /// <summary>With <paramref name="inRealTime"/>, frames come no faster than the source's own rate.</summary>
    public FrameQueue(IFrameSource source, bool inRealTime = false)
    {
        bool isLive = source.Info.Kind == SourceKind.Camera;
        var options = new BoundedChannelOptions(1)
        {
            FullMode = isLive ? BoundedChannelFullMode.DropOldest : BoundedChannelFullMode.Wait,
        };
        frames = Channel.CreateBounded<Mat>(options, itemDropped: stale => stale.Dispose());
        reading = Task.Run(() => ReadAll(source, isPaced: inRealTime && !isLive));
    }

    public bool IsFinished { get; private set; }

    /// <summary>
    /// The next frame, which the caller disposes, or null if none comes in a moment: the caller must stay responsive.
    /// If the source failed, it throws that exception once every earlier frame has been taken.
    /// </summary>
    public Mat? Take()
    {
        arrival ??= frames.Reader.WaitToReadAsync().AsTask();
        if (Task.WaitAny([arrival], Patience) < 0)
        {
            return null;
        }

        IsFinished = !arrival.GetAwaiter().GetResult();
        arrival = null;
        return frames.Reader.TryRead(out Mat? frame) ? frame : null;
    }

    /// <summary>
    /// Each frame until the end or <paramref name="stop"/>. A frame is valid until the next is asked for.
    /// </summary>
    public IEnumerable<Mat> TakeAll(CancellationToken stop)
    {
        while (!IsFinished && !stop.IsCancellationRequested)
        {
            using Mat? frame = Take();
            if (frame is not null)
            {
                yield return frame;
            }
        }
    }

    public void Dispose()
    {
        closing.Cancel();
        reading.Wait();
        while (frames.Reader.TryRead(out Mat? frame))
        {
            frame.Dispose();
        }

        closing.Dispose();
    }

    private async Task ReadAll(IFrameSource source, bool isPaced)
    {
        try
        {
            using PeriodicTimer? pace = isPaced
                ? new PeriodicTimer(TimeSpan.FromSeconds(1 / source.Info.FramesPerSecond))
                : null;
            while (await frames.Writer.WaitToWriteAsync(closing.Token) && source.Read() is { } frame)
            {
                // The only writer, and there is room.
                _ = frames.Writer.TryWrite(frame);
                if (pace is not null)
                {
                    await pace.WaitForNextTickAsync(closing.Token);
                }
            }

            frames.Writer.Complete();
        }
        catch (Exception exception)
        {
            frames.Writer.Complete(exception);
        }
    }
}

using Ccl.OpenCv.Demo.Timing;

namespace Ccl.OpenCv.Demo.Compare;

/// <summary>Gives the same masks to OpenCV and to each labeler, timing them and checking every bit.</summary>
internal sealed class Comparison(IEnumerable<ComponentLabeler> labelers, PixelConnectivity connectivity) : IDisposable
{
    private readonly LabelOptions options = new() { Connectivity = connectivity };
    private readonly OpenCvAnswer theirs = new();
    private readonly LabelResult ours = new();

    public PixelConnectivity Connectivity => connectivity;

    public IReadOnlyList<Trial> Trials { get; } = [.. labelers.Select(labeler => new Trial(labeler))];

    public Timings OpenCvTime { get; } = new();

    /// <summary>OpenCV's return value, background included; over a video, the largest.</summary>
    public int LabelCount { get; private set; }

    public bool IsIdentical => Trials.All(trial => trial.Difference is null);

    public void AddPicture(Mat mask) => Add(mask, frame: null, (timings, work) => timings.MeasureRepeatedly(work));

    /// <summary>A video's frames are its repeats, so each is timed once.</summary>
    public void AddFrame(Mat mask, int frame) => Add(mask, frame, (timings, work) => timings.Measure(work));

    public void Dispose()
    {
        theirs.Dispose();
        ours.Dispose();
    }

    private void Add(Mat mask, int? frame, Action<Timings, Action> measure)
    {
        measure(OpenCvTime, () => theirs.Label(mask, connectivity));
        LabelCount = Math.Max(LabelCount, theirs.Count);
        foreach (Trial trial in Trials)
        {
            // The labelers share one result, and none may pass on the labels that another left there.
            if (trial != Trials[0])
            {
                ours.Labels.SetTo(-1);
            }

            measure(trial.Time, () => trial.Labeler.Label(mask, options, reuse: ours));
            trial.Judge(ours, theirs, frame);
        }
    }
}

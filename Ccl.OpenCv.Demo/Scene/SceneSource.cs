using Ccl.OpenCv.Demo.Frames;

namespace Ccl.OpenCv.Demo.Scene;

/// <summary>A stand-in for a camera: four people waving. A given frame is always the same picture.</summary>
internal sealed class SceneSource : IFrameSource
{
    private static readonly Size FrameSize = new(1280, 600);

    private readonly Mat backdrop = Backdrop.Draw(FrameSize);
    private int frameNumber;

    /// <summary>From dark skin to light. The orange top is there to be told from skin.</summary>
    public static IReadOnlyList<Person> People { get; } =
    [
        new(X: 178, HeadY: 196, Skin: Scalar.FromRgb(92, 60, 44), Hair: Scalar.FromRgb(18, 18, 26),
            Top: Scalar.FromRgb(250, 204, 21), HairStyle.Curls, Phase: 0.0),
        new(X: 478, HeadY: 166, Skin: Scalar.FromRgb(238, 198, 172), Hair: Scalar.FromRgb(96, 40, 92),
            Top: Scalar.FromRgb(20, 160, 150), HairStyle.Long, Phase: 1.9),
        new(X: 778, HeadY: 200, Skin: Scalar.FromRgb(150, 102, 70), Hair: Scalar.FromRgb(205, 210, 222),
            Top: Scalar.FromRgb(124, 92, 230), HairStyle.Short, Phase: 3.4),
        new(X: 1078, HeadY: 176, Skin: Scalar.FromRgb(208, 160, 120), Hair: Scalar.FromRgb(24, 24, 40),
            Top: Scalar.FromRgb(250, 120, 10), HairStyle.Bun, Phase: 5.1),
    ];

    public SourceInfo Info { get; } = new(SourceKind.Scene, "scene");

    public Mat Read()
    {
        Mat frame = backdrop.Clone();
        double seconds = frameNumber++ / Info.FramesPerSecond;
        foreach (Person person in People)
        {
            new Figure(frame, person, seconds).Draw();
        }

        return frame;
    }

    public void Dispose() => backdrop.Dispose();
}

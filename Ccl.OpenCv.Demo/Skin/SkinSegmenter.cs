using Ccl.OpenCv.Demo.Compare;
using Ccl.OpenCv.Demo.Timing;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>Finds the skin regions of a frame. This is the library's part in the demo.</summary>
internal sealed class SkinSegmenter(SkinSettings settings) : IDisposable
{
    private const int TimedFrames = 30;

    // Shares of the frame, so that any resolution behaves alike: about 400 and 1,500 pixels of 640x480.
    private const int SpecksPerFrame = 750, HolesPerFrame = 200;

    private readonly LabelResult result = new();
    private readonly OpenCvAnswer openCv = new();
    private readonly Mat smoothed = new(), mask = new();
    private ComponentLabeler labeler = new(settings.Backend);
    private Mat brush = new();
    private PixelRule? cleanUp;

    public SkinModel Model { get; set; } = SkinModel.Default;

    public PixelConnectivity Connectivity { get; private set; } = settings.Connectivity;

    public Timings OurTime { get; } = new(TimedFrames);

    public Timings OpenCvTime { get; } = new(TimedFrames);

    /// <summary>The regions of a BGR frame. The same result is refilled by the next call.</summary>
    public LabelResult Segment(Mat frame)
    {
        int reach = Math.Clamp(Math.Min(frame.Width, frame.Height) / 200, 1, 7);
        Cv2.GaussianBlur(frame, smoothed, new Size(5, 5), 0);
        Model.Select(smoothed, mask, fringe: 2 * reach);

        if (cleanUp is null || brush.Rows != (2 * reach) + 1)
        {
            // An opening removes the threads that would tie regions together.
            brush.Dispose();
            brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size((2 * reach) + 1, (2 * reach) + 1));
            cleanUp = PixelRule.NonZero.Open(brush);
        }

        int pixels = frame.Width * frame.Height;
        var options = new LabelOptions
        {
            Foreground = cleanUp,
            Connectivity = Connectivity,
            MinArea = settings.MinArea ?? (pixels / SpecksPerFrame),
            FillHoles = true, // Eyes, mouths and highlights...
            MaxHoleArea = pixels / HolesPerFrame, // ...but not the gap between folded arms.
            Outputs = LabelOutputs.Stats | LabelOutputs.Regions | LabelOutputs.Mask,
        };
        OurTime.Measure(() => labeler.Label(mask, options, reuse: result));

        // Only for the overlay. OpenCV opens and labels too, but fills no holes and drops no specks.
        OpenCvTime.Measure(() =>
        {
            Cv2.MorphologyEx(mask, mask, MorphTypes.Open, brush);
            openCv.Label(mask, Connectivity);
        });
        return result;
    }

    public void UseNextDevice()
    {
        CclDevice[] devices = [.. CclDevice.All];
        CclDevice next = devices[(Array.IndexOf(devices, labeler.Device) + 1) % devices.Length];
        labeler.Dispose();
        labeler = new ComponentLabeler(next);
        OurTime.Clear();
    }

    public void SwitchConnectivity()
    {
        Connectivity = Connectivity == PixelConnectivity.Connectivity8
            ? PixelConnectivity.Connectivity4
            : PixelConnectivity.Connectivity8;
        OurTime.Clear();
        OpenCvTime.Clear();
    }

    public void Dispose()
    {
        labeler.Dispose();
        result.Dispose();
        openCv.Dispose();
        smoothed.Dispose();
        mask.Dispose();
        brush.Dispose();
    }
}

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>From a camera's frame to its skin regions in one call. This is the library's part in the demo.</summary>
internal sealed class SkinSegmenter(SkinSettings settings) : IDisposable
{
    // Shares of the frame, so that any resolution behaves alike: about 400 and 1,500 pixels of 640x480.
    private const int SpecksPerFrame = 750, HolesPerFrame = 200;

    private readonly LabelResult result = new();
    private ComponentLabeler labeler = new(settings.Backend);
    private LabelOptions? options;
    private (Size, SkinModel, PixelConnectivity) optionsAreFor;

    public SkinModel Model { get; set; } = SkinModel.Default;

    public PixelConnectivity Connectivity { get; set; } = settings.Connectivity;

    /// <summary>The regions of a BGR frame. The same result is refilled by the next call.</summary>
    public LabelResult Segment(Mat frame)
    {
        if (options is null || optionsAreFor != (frame.Size(), Model, Connectivity))
        {
            optionsAreFor = (frame.Size(), Model, Connectivity);
            int pixels = frame.Width * frame.Height;
            options = new LabelOptions
            {
                Foreground = SkinRule(frame.Size()),
                Connectivity = Connectivity,
                MinArea = settings.MinArea ?? (pixels / SpecksPerFrame),
                FillHoles = true, // Eyes, mouths and highlights...
                MaxHoleArea = pixels / HolesPerFrame, // ...but not the gap between folded arms.
                Outputs = LabelOutputs.Stats | LabelOutputs.Regions | LabelOutputs.Mask,
            };
        }

        return labeler.Label(frame, options, reuse: result);
    }

    public void UseNextDevice()
    {
        CclDevice[] devices = [.. CclDevice.All];
        CclDevice next = devices[(Array.IndexOf(devices, labeler.Device) + 1) % devices.Length];
        labeler.Dispose();
        labeler = new ComponentLabeler(next);
    }

    public void Dispose()
    {
        labeler.Dispose();
        result.Dispose();
    }

    private static PixelRule InHsv(ColourRange range) =>
        PixelRule.InRange(range.Low, range.High).AfterCvtColor(SkinModel.ToHsv);

    private static PixelRule InYCrCb(ColourRange range) =>
        PixelRule.InRange(range.Low, range.High).AfterCvtColor(SkinModel.ToYCrCb);

    private PixelRule SkinRule(Size frame)
    {
        using var brushes = new SkinBrushes(frame);
        PixelRule skin = InHsv(Model.Hsv).And(InYCrCb(Model.YCrCb));

        // Where orange or red cloth blurs into a pale wall, the blend is a skin tone. So its fringe is ruled out.
        PixelRule vivid = InHsv(SkinModel.VividHsv).Or(InYCrCb(SkinModel.VividYCrCb)).And(skin.Not());
        PixelRule fringe = vivid.Open(brushes.Noise).Dilate(brushes.Fringe);
        return skin.Close(brushes.Noise).And(fringe.Not()).Open(brushes.Threads);
    }
}

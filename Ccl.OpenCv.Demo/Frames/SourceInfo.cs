namespace Ccl.OpenCv.Demo.Frames;

internal enum SourceKind
{
    Picture,
    Video,
    Camera,
    Scene,
}

/// <summary>
/// What a source is. <paramref name="Name"/> is fit for a file name; <paramref name="Length"/> is in frames, and may be
/// an estimate.
/// </summary>
internal sealed record SourceInfo(SourceKind Kind, string Name, double ReportedRate = 0, int? Length = null)
{
    /// <summary>Many cameras and some files report no rate, or a nonsensical one.</summary>
    public double FramesPerSecond => ReportedRate is >= 0.01 and < 1000 ? ReportedRate : 30;

    public bool IsFile => Kind is SourceKind.Picture or SourceKind.Video;
}

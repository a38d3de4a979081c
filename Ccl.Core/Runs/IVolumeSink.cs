namespace Ccl.Core.Runs;

/// <summary>Provides the memory that a volume's answer goes to. Its images are tall ones, and it opens none of OpenCV's tables.</summary>
internal interface IVolumeSink : ILabelSink
{
    /// <summary>A row for each component, if the request wants stats and the sink has been opened.</summary>
    Span<VolumeSums> Rows { get; }
}

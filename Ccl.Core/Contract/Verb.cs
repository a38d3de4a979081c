namespace Ccl.Core.Contract;

/// <summary>What the engine can be opened as, and the arguments that each takes.</summary>
internal enum EndpointKind
{
    /// <summary>The machine's devices. No arguments.</summary>
    Devices,

    /// <summary><see cref="LabelerSettings"/></summary>
    Labeler,

    /// <summary><see cref="StripSettings"/></summary>
    Strips,

    /// <summary>Contours, and all that is made from a component's runs. No arguments.</summary>
    Regions,

    /// <summary>Masks by a rule, with no labeling. No arguments.</summary>
    Masks,
}

/// <summary>Every call across the boundary, with the struct that it takes.</summary>
internal enum Verb
{
    /// <summary>Frees an endpoint's memory and devices. It may come twice, or during other calls.</summary>
    Close,

    /// <summary>A <see cref="long"/> that receives the bytes of scratch memory that are held.</summary>
    CountRetainedBytes,

    /// <summary>Answered by <see cref="TakeDevice"/> for each.</summary>
    ListDevices,

    /// <summary><see cref="DeviceFacts"/></summary>
    DescribeDevice,

    /// <summary>A device's id. Answered by <see cref="TakeText"/>.</summary>
    NameDevice,

    /// <summary>A <see cref="CclBackend"/>. Answered by <see cref="TakeText"/> if it has no device.</summary>
    ExplainAbsence,

    /// <summary>An <see cref="int"/> that receives the id of the device that a labeler tries first.</summary>
    FindFirstDevice,

    /// <summary><see cref="LabelCall"/></summary>
    Label,

    /// <summary><see cref="LabelRequest"/>. Answered by <see cref="TakeStripRows"/>.</summary>
    PushStrip,

    /// <summary>Answered by <see cref="TakeStripRows"/>.</summary>
    FinishStrips,

    /// <summary><see cref="MaskOnlyCall"/></summary>
    MakeMask,

    /// <summary><see cref="ColourCall"/></summary>
    ColourLabels,

    /// <summary><see cref="ContourCall"/>. Answered by <see cref="OpenContours"/>, then in batches.</summary>
    FindContours,

    /// <summary><see cref="RunList"/>. Answered by <see cref="TakeVertices"/>.</summary>
    TraceComponent,

    /// <summary><see cref="RunList"/>. Answered by <see cref="TakePolygons"/>.</summary>
    TracePolygons,

    /// <summary><see cref="MaskCall"/></summary>
    PaintComponent,

    /// <summary><see cref="PixelsCall"/></summary>
    MeasurePixels,

    /// <summary><see cref="Text"/>. This and the rest go from the engine to its caller.</summary>
    TakeText,

    /// <summary>A device's id.</summary>
    TakeDevice,

    /// <summary><see cref="FallbackNotice"/></summary>
    TakeFallback,

    /// <summary><see cref="OutputsQuestion"/></summary>
    OpenOutputs,

    /// <summary><see cref="TableQuestion"/></summary>
    OpenTable,

    /// <summary><see cref="RegionsQuestion"/></summary>
    OpenRegions,

    /// <summary><see cref="AdmitQuestion"/></summary>
    Admit,

    /// <summary><see cref="StripRows"/></summary>
    TakeStripRows,

    /// <summary>An <see cref="int"/>: how many contours will follow.</summary>
    OpenContours,

    /// <summary><see cref="ContourBatch"/>. This alone may come on worker threads, several at once.</summary>
    TakeContours,

    /// <summary><see cref="VertexList"/></summary>
    TakeVertices,

    /// <summary><see cref="PolygonSet"/></summary>
    TakePolygons,
}

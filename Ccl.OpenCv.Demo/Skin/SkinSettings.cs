namespace Ccl.OpenCv.Demo.Skin;

/// <summary>What the user gave for the options of <c>skin</c>.</summary>
internal sealed record SkinSettings
{
    public string? Output { get; init; }

    public string? Csv { get; init; }

    public bool WritesTracks { get; init; }

    public CclBackend Backend { get; init; }

    public PixelConnectivity Connectivity { get; init; } = PixelConnectivity.Connectivity8;

    public int? MinArea { get; init; }
}

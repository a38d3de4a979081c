namespace Ccl.Files.Places;

/// <summary>How a picture lies in the world, as far as its file says. Saved labels and masks keep it.</summary>
internal sealed record Placement(Calibration? Scale = null, GeoTags? Map = null);

namespace Ccl.Files.Places;

/// <summary>Units of length, by names in plain ASCII that every spreadsheet reads alike.</summary>
internal static class LengthUnit
{
    /// <summary>For a length that was given with none.</summary>
    public const string Unnamed = "unit";

    // In decimal, so that the ratio of two is exact.
    private static readonly Dictionary<string, decimal> Metres = new()
    {
        ["pm"] = 1e-12m,
        ["angstrom"] = 1e-10m,
        ["nm"] = 1e-9m,
        ["um"] = 1e-6m,
        ["mm"] = 1e-3m,
        ["cm"] = 1e-2m,
        ["m"] = 1,
        ["km"] = 1000,
        ["inch"] = 0.0254m,
        ["ft"] = 0.3048m,
    };

    /// <summary>The usual name of a unit; null for none, or for pixels. One that is not known keeps its own.</summary>
    public static string? Normalise(string? name) => name?.Trim().ToLowerInvariant() switch
    {
        null or "" or "pixel" or "pixels" or "px" or "reference frame" => null,

        // The micro sign, the Greek letter, and what a wrong encoding leaves of either.
        "um" or "\u00B5m" or "\u03BCm" or "\uFFFDm" or "micron" or "microns" or "micrometer" or "micrometre" => "um",
        "\u00E5" or "\u212B" or "angstrom" or "angstroms" => "angstrom",
        "nanometer" or "nanometre" => "nm",
        "millimeter" or "millimetre" => "mm",
        "centimeter" or "centimetre" => "cm",
        "meter" or "metre" or "meters" or "metres" => "m",
        "in" or "inch" or "inches" => "inch",
        _ => name.Trim(),
    };

    /// <summary>
    /// How many of <paramref name="to"/> make one of <paramref name="from"/>; null if that is not known.
    /// </summary>
    public static double? Ratio(string from, string to) => from == to ? 1
        : Metres.TryGetValue(from, out decimal one) && Metres.TryGetValue(to, out decimal other) ? (double)(one / other)
        : null;
}

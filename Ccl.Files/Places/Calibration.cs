using System.Globalization;
using System.Text.RegularExpressions;

namespace Ccl.Files.Places;

/// <summary>
/// The real size of a pixel. <paramref name="Depth"/> is from one slice to the next, if that is known.
/// </summary>
internal sealed partial record Calibration(double Width, double Height, double? Depth, string Unit)
{
    /// <summary>Whether the file gives no depth, and its writer would take it for 1.</summary>
    public bool IsDepthAssumed { get; init; }

    /// <summary>Why lengths in this unit may mislead, if they may.</summary>
    public string? Caveat { get; init; }

    /// <summary>Null unless both sides are lengths.</summary>
    public static Calibration? Of(double? width, double? height, double? depth, string unit) =>
        IsLength(width) && IsLength(height)
            ? new(width!.Value, height!.Value, IsLength(depth) ? depth : null, unit)
            : null;

    /// <summary>From 0.5um, 0.5x0.6um or 0.5x0.5x2um. One number is every side. Null if it is none of those.</summary>
    public static Calibration? Parse(string text)
    {
        Match match = Written().Match(text.Trim());
        double[] sides =
            [.. match.Groups["side"].Captures.Select(side => double.Parse(side.Value, CultureInfo.InvariantCulture))];
        string? unit = match.Groups["unit"].Success
            ? LengthUnit.Normalise(match.Groups["unit"].Value)
            : LengthUnit.Unnamed;
        return unit is null || !sides.All(side => IsLength(side)) ? null : sides switch
        {
            [var side] => new(side, side, side, unit),
            [var width, var height] => new(width, height, null, unit),
            [var width, var height, var depth] => new(width, height, depth, unit),
            _ => null,
        };
    }

    /// <summary>This, with the depth of <paramref name="other"/> if it has none.</summary>
    public Calibration WithDepthOf(Calibration? other) => Depth is null && other is not null
        ? this with { Depth = other.Depth * LengthUnit.Ratio(other.Unit, Unit), IsDepthAssumed = other.IsDepthAssumed }
        : this;

    public string Describe(bool withDepth) => $"{Width:G7}x{Height:G7}{(withDepth ? $"x{Depth:G7}" : "")} {Unit}";

    private static bool IsLength(double? side) => side is > 0 and < double.PositiveInfinity;

    [GeneratedRegex(@"^(?:(?<side>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)(?: *[x×] *(?=[0-9.])|(?![0-9.])))+"
        + @" *(?<unit>(?![x×])\p{L}+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Written();
}

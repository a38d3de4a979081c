using System.Globalization;
using System.Text.RegularExpressions;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// What a file's pages run through. Microscopes interleave channels, slices and time points, and say so in the first
/// page's description. Taken for plain slices, such pages would make a volume that never existed.
/// </summary>
internal static partial class TiffAxes
{
    public static bool IsFromImageJ(string? description) =>
        description?.StartsWith("ImageJ=", StringComparison.Ordinal) == true;

    /// <summary>
    /// The axes longer than 1, fastest first; none if the description does not tell. C is channels, Z slices and T
    /// time.
    /// </summary>
    public static Axis[] Read(string? description, int bandCount)
    {
        IEnumerable<Axis> axes = description switch
        {
            null => [],
            _ when IsFromImageJ(description) => OfImageJ(description),
            ['{', ..] => OfTifffile(description, bandCount),
            _ => OfOme(description, bandCount),
        };
        return [.. axes.Where(axis => axis.Length > 1)];
    }

    private static Axis[] OfImageJ(string description)
    {
        int Count(string key) => Number(description, $@"^{key}=(\d+)");
        Axis[] named = [new('C', Count("channels")), new('Z', Count("slices")), new('T', Count("frames"))];
        return named.Any(axis => axis.Length > 1) ? named : [new('Z', Count("images"))];
    }

    private static IEnumerable<Axis> OfOme(string description, int bandCount)
    {
        // The colours of one page count among its channels.
        string pixels = OmePixels().Match(description).Value;
        return OmeOrder().Match(pixels).Groups[1].Value
            .Select(
                name => new Axis(name, Number(pixels, $@"\bSize{name}=[""'](\d+)") / (name == 'C' ? bandCount : 1)));
    }

    private static IEnumerable<Axis> OfTifffile(string description, int bandCount)
    {
        CaptureCollection lengths = TifffileShape().Match(description).Groups[1].Captures;
        int[] shape = [.. lengths.Select(length => int.Parse(length.Value, CultureInfo.InvariantCulture))];
        string names = TifffileAxes().Match(description).Groups[1].Value;
        int withinPage = bandCount > 1 || (shape is [_, _, .., 1]) ? 3 : 2;
        return shape.SkipLast(withinPage)
            .Select((length, index) => new Axis(names.Length == shape.Length ? names[index] : '?', length))
            .Reverse();
    }

    private static int Number(string text, string pattern) =>
        int.TryParse(Regex.Match(text, pattern, RegexOptions.Multiline).Groups[1].Value, out int number) ? number : 1;

    [GeneratedRegex(@"<(\w+:)?Pixels\s[^>]*>")]
    private static partial Regex OmePixels();

    [GeneratedRegex(@"DimensionOrder=[""']XY([CZT]{3})")]
    private static partial Regex OmeOrder();

    [GeneratedRegex(@"""shape"": *\[(?:([0-9]{1,9})(?:, *|\]))+")]
    private static partial Regex TifffileShape();

    [GeneratedRegex(@"""axes"": *""(\w+)""")]
    private static partial Regex TifffileAxes();

    public readonly record struct Axis(char Name, int Length);
}

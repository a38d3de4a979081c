using System.Globalization;
using System.Text.RegularExpressions;
using Ccl.Files.Places;

namespace Ccl.Files.Reading.Stacks;

/// <summary>The lines of key=value with which ImageJ describes a TIFF.</summary>
internal sealed partial class ImageJDescription
{
    private readonly Dictionary<string, string> values = [];

    private ImageJDescription(string text)
    {
        foreach (string[] pair in text.Split('\n').Select(line => line.Split('=', 2)).Where(pair => pair.Length == 2))
        {
            values[pair[0]] = Escape().Replace(pair[1].Trim(), code => $"{(char)Convert.ToInt32(code.Value[2..], 16)}");
        }
    }

    public Hyperstack Stack
    {
        get
        {
            string order = Text("order")?.ToLowerInvariant() is { } given && given.Order().SequenceEqual("ctz")
                ? given
                : "czt";
            Axis[] named = [.. order.Select(letter => Axis.Named(letter, Count(letter switch
            {
                'c' => "channels",
                'z' => "slices",
                _ => "frames",
            })))];
            return new Hyperstack(named.Any(axis => axis.Length > 1) ? named : [new(AxisKind.Slices, Count("images"))])
            {
                MayShareDirectory = true,

                // The version that tifffile claims to be, and the mode that it writes unless told.
                HasGuessedNames = Text("ImageJ") == "1.11a" && Text("mode") == "grayscale" && Count("channels") > 1,
            };
        }
    }

    /// <summary>Whether a palette holds the picture's colours, and is no mere look-up table for display.</summary>
    public bool HasIndexedColour => Text("8bitcolor") == "true";

    /// <summary>
    /// ImageJ has no signed type. It adds 32,768, and takes that off again with a straight-line calibration.
    /// </summary>
    public bool IsSigned => (Number("cf"), Number("c0"), Number("c1")) is (0, short.MinValue, 1);

    public bool HasDensityCalibration =>
        Text("cf") is not null && (Number("cf"), Number("c0"), Number("c1")) is not (0, 0, 1);

    public static ImageJDescription? Parse(string? text) =>
        text?.StartsWith("ImageJ=", StringComparison.Ordinal) == true ? new ImageJDescription(text) : null;

    /// <summary>
    /// What makes ImageJ open so many pages as slices of this size. The other sides are resolution tags.
    /// </summary>
    public static string Compose(Calibration scale, int pages)
    {
        string unit = string.Concat(scale.Unit.Select(
            letter => letter is >= ' ' and <= '~' and not '\\' ? $"{letter}" : $@"\u{(int)letter:X4}"));
        string stack = pages > 1 ? $"images={pages}\nslices={pages}\n" : "";
        string spacing = scale.Depth is { } depth
            ? string.Create(CultureInfo.InvariantCulture, $"spacing={depth}\n")
            : "";
        return $"ImageJ=1.54f\n{stack}unit={unit}\n{spacing}";
    }

    /// <summary>From the TIFF's resolution tags, which are in pixels for each unit.</summary>
    public Calibration? Calibrate(double? across, double? down)
    {
        if (LengthUnit.Normalise(Text("unit")) is not { } unit || across is not > 0)
        {
            return null;
        }

        double? Convert(double? length, string key) =>
            length * LengthUnit.Ratio(LengthUnit.Normalise(Text(key)) ?? unit, unit);
        double? spacing = Number("spacing") is { } given ? Math.Abs(given) : null;
        bool isStack = Stack.Axes.Any(axis => axis.Kind == AxisKind.Slices);
        Calibration? scale = Calibration.Of(
            SideOf(across.Value), Convert(SideOf(down ?? across.Value), "yunit"),
            Convert(spacing ?? (isStack ? 1 : null), "zunit"), unit);
        return scale is null ? null : scale with { IsDepthAssumed = spacing is null && isStack };
    }

    /// <summary>
    /// A resolution has about seven digits, so 0.325 comes back as 0.32500001. This gives what was typed.
    /// </summary>
    private static double SideOf(double resolution)
    {
        double side = 1 / resolution;
        double round = double.Parse(side.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs((round / side) - 1) < 5e-7 ? round : side;
    }

    private string? Text(string key) => values.GetValueOrDefault(key);

    private double? Number(string key) =>
        double.TryParse(Text(key), CultureInfo.InvariantCulture, out double number) ? number : null;

    private int Count(string key) => Number(key) is >= 1 and <= int.MaxValue and var count ? (int)count : 1;

    [GeneratedRegex(@"\\u[0-9A-Fa-f]{4}")]
    private static partial Regex Escape();
}

using System.Globalization;
using System.Text.RegularExpressions;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Stacks;

/// <summary>
/// Puts a folder's files in the order of the numbers in their names, and says where those raise a doubt.
/// </summary>
internal static partial class SliceNames
{
    /// <summary>The slices of one volume, and the band that is still to be read from each.</summary>
    /// <param name="paths">The files, in natural order.</param>
    /// <param name="options">What is asked for.</param>
    /// <param name="notes">Takes the doubts.</param>
    public static (string[] Paths, int? Band) Arrange(string[] paths, ReadOptions options, List<string> notes)
    {
        // A dot may be a decimal point and a hyphen a sign, or both mere separators. Even steps tell which.
        Name[][] readings = [.. new[] { Decimal(), Whole(), Signed() }.Select(number => Parse(paths, number))];
        Name[][] alike = [.. readings.Where(names => names.All(name => name.Pattern == names[0].Pattern))];
        if (alike.Length == 0)
        {
            Name first = readings[0][0], other = readings[0].First(name => name.Pattern != first.Pattern);
            notes.Add(
                $"Its names differ in more than a number, as {first.File} and {other.File} do. All were stacked, "
                    + "in the order of their names. If some are another channel or no slice, "
                    + "move them to another folder.");
            return (paths, options.Band);
        }

        Name[] slices = alike.FirstOrDefault(IsRegular) ?? alike[0];
        int[] fields = Varying(slices);
        if (fields.Length == 0)
        {
            return (paths, options.Band);
        }

        AxisKind KindOf(int field) => slices[0].KindOf(field);
        int depth = fields.MaxBy(field => (
            KindOf(field) == (options.Depth ?? AxisKind.Slices),
            KindOf(field) == AxisKind.Unnamed,
            KindOf(field) == AxisKind.Time,
            Values(slices, field).Length));
        if (options.Depth is null && KindOf(depth) is AxisKind.Time or AxisKind.Channels)
        {
            string word = KindOf(depth).ToString().ToLowerInvariant();
            notes.Add(
                $"Its names count {word}, and were stacked as slices. If that is meant, add --stack {word}; if not, "
                    + "leave out --3d.");
        }

        int? band = options.Band;
        foreach (int field in fields.Except([depth]).OrderBy(field => KindOf(field) != AxisKind.Channels))
        {
            double[] values = Values(slices, field);
            if (KindOf(field) == AxisKind.Channels)
            {
                Bands.Check(band ?? 1, values.Length);
                slices = [.. slices.Where(name => name.Numbers[field] == values[(band ?? 1) - 1])];
                if (band is null)
                {
                    notes.Add(
                        $"Its names hold {values.Length} channels, and channel 1 was read. To choose one, "
                            + "use label --band N.");
                }

                band = null;
            }
            else if (values.Length > 1 && Values(slices, depth).Length < slices.Length)
            {
                slices = [.. slices.Where(name => name.Numbers[field] == values[0])];
                notes.Add(
                    $"A second number in its names tells {values.Length} volumes apart, such as time points, "
                        + $"and only that of {slices[0].File} was read. Give each a folder of its own.");
            }
        }

        slices = [.. slices.OrderBy(name => name.Numbers[depth])];
        notes.AddRange(FindGap(slices, depth) is { } gap ? [gap] : []);
        return ([.. slices.Select(name => name.Path)], band);
    }

    private static Name[] Parse(string[] paths, Regex number) =>
    [
        .. paths.Select(path =>
        {
            string stem = Path.GetFileNameWithoutExtension(path).ToLowerInvariant();
            double[] numbers =
                [.. number.Matches(stem).Select(found => double.Parse(found.Value, CultureInfo.InvariantCulture))];
            return new Name(path, number.Replace(stem, "/"), numbers);
        }),
    ];

    private static double[] Values(Name[] names, int field) =>
        [.. names.Select(name => name.Numbers[field]).Distinct().Order()];

    private static int[] Varying(Name[] names) =>
        [.. Enumerable.Range(0, names[0].Numbers.Length).Where(field => Values(names, field).Length > 1)];

    private static bool IsRegular(Name[] names) =>
        names.DistinctBy(name => string.Join(' ', name.Numbers)).Count() == names.Length
        && Varying(names).All(field => FindGap(OneForEachValue(names, field), field) is null);

    private static Name[] OneForEachValue(Name[] names, int field) =>
        [.. names.DistinctBy(name => name.Numbers[field]).OrderBy(name => name.Numbers[field])];

    private static string? FindGap(Name[] sorted, int field)
    {
        // Positions are printed rounded, so their steps differ a little.
        const double Tolerance = 1.5;
        double[] steps = [.. sorted.Zip(sorted[1..], (one, next) => next.Numbers[field] - one.Numbers[field])];
        double least = steps.DefaultIfEmpty().Min();
        int odd = Array.FindIndex(steps, step => step == 0 || (least > 0 && step > Tolerance * least));
        if (odd < 0)
        {
            return null;
        }

        (string one, string next) = (sorted[odd].File, sorted[odd + 1].File);
        return least == 0
            ? $"{one} and {next} have one number, and both were stacked. Remove one."
            : $"Its numbers skip from {one} to {next}, which were stacked as neighbours. Add any missing slices.";
    }

    [GeneratedRegex(@"((?<=^|[_ =])-)?[0-9]+(?:\.[0-9]+)?", RegexOptions.ExplicitCapture)]
    private static partial Regex Decimal();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Whole();

    [GeneratedRegex(@"[-+]?[0-9]+(?:\.[0-9]+)?")]
    private static partial Regex Signed();

    [GeneratedRegex("([a-z]*)[-_ =]*$")]
    private static partial Regex LastWord();

    /// <summary>A file's name, as a pattern with a slash for each of its numbers.</summary>
    private sealed record Name(string Path, string Pattern, double[] Numbers)
    {
        public string File => System.IO.Path.GetFileName(Path);

        public AxisKind KindOf(int field) => LastWord().Match(Pattern.Split('/')[field]).Groups[1].Value switch
        {
            "z" or "slice" or "plane" => AxisKind.Slices,
            "t" or "tp" or "time" => AxisKind.Time,
            "c" or "ch" or "chan" or "channel" or "w" => AxisKind.Channels,
            _ => AxisKind.Unnamed,
        };
    }
}

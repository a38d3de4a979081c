using System.Globalization;
using System.Text.RegularExpressions;

namespace Ccl.Files.Reading.Stacks;

/// <summary>
/// The shape of the array that Python's tifffile saved, and the names of its axes if it was given them.
/// </summary>
internal static partial class TifffileDescription
{
    public static Hyperstack? Parse(string? text, int bandCount)
    {
        if (text is not ['{', ..] || Shape().Match(text).Groups[1].Captures is not { Count: > 0 } lengths)
        {
            return null;
        }

        int[] shape = [.. lengths.Select(length => int.Parse(length.Value, CultureInfo.InvariantCulture))];
        string names = Names().Match(text).Groups[1].Value;
        bool isNamed = names.Length == shape.Length;
        int withinPage = bandCount > 1 || (shape is [_, _, .., 1]) ? 3 : 2;
        IEnumerable<Axis> axes =
            shape.SkipLast(withinPage).Select((length, index) => Axis.Named(isNamed ? names[index] : '?', length));
        return new Hyperstack(axes.Reverse())
        {
            MayShareDirectory = true,
            HasGuessedNames = !isNamed && shape is [3 or 4, _, _] && shape[0] == bandCount && shape[2] != bandCount,
        };
    }

    [GeneratedRegex(@"""shape"": *\[(?:([0-9]{1,9})(?:, *|\]))+")]
    private static partial Regex Shape();

    [GeneratedRegex(@"""axes"": *""(\w+)""")]
    private static partial Regex Names();
}

using System.Text.RegularExpressions;

namespace Ccl.Files.Disk;

/// <summary>Sorts names as a person would: slice2 before slice10, in either letter case.</summary>
internal static partial class NaturalOrder
{
    // No file name has a longer number.
    private const int Digits = 255;

    public static IEnumerable<string> Sort(IEnumerable<string> names) => names
        .OrderBy(name => Number().Replace(name, number => number.Value.PadLeft(Digits, '0')),
            StringComparer.OrdinalIgnoreCase)
        .ThenBy(name => name, StringComparer.Ordinal);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}

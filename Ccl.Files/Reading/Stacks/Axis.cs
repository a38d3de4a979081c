namespace Ccl.Files.Reading.Stacks;

internal enum AxisKind
{
    Unnamed,
    Slices,
    Time,
    Channels,
}

/// <summary>One of the things that a file's pages run through.</summary>
internal readonly record struct Axis(AxisKind Kind, int Length)
{
    /// <summary>From the letter that ImageJ, OME and tifffile all use.</summary>
    public static Axis Named(char letter, int length) => new(
        char.ToUpperInvariant(letter) switch
        {
            'Z' => AxisKind.Slices,
            'T' => AxisKind.Time,
            'C' => AxisKind.Channels,
            _ => AxisKind.Unnamed,
        },
        length);
}

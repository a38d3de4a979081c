namespace Ccl.Files.Reading.Stacks;

/// <summary>Which part of a file to read.</summary>
/// <param name="Band">The one band or channel, from 1; or null for the picture as it is shown.</param>
/// <param name="AsVolume">Whether every slice will be read.</param>
/// <param name="Depth">What to stack as a volume's slices; or null to go by what the file says.</param>
internal readonly record struct ReadOptions(int? Band = null, bool AsVolume = false, AxisKind? Depth = null);

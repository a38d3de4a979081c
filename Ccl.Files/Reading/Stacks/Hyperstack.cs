namespace Ccl.Files.Reading.Stacks;

/// <summary>Where one plane is stored: a page of this file or of one beside it, or one band of that page.</summary>
internal readonly record struct Plane(int Page, string? OtherFile = null, int? Band = null);

/// <summary>
/// What a file says of its planes. Microscopes interleave channels, slices and time points, and taken for plain slices
/// such pages would make a volume that never existed.
/// </summary>
/// <param name="axes">Fastest first. None if the file does not say.</param>
internal sealed class Hyperstack(IEnumerable<Axis> axes)
{
    public static Hyperstack Undescribed { get; } = new([]);

    /// <summary>Those longer than 1.</summary>
    public Axis[] Axes { get; } = [.. axes.Where(axis => axis.Length > 1)];

    public double PlaneCount => Axes.Aggregate(1.0, (product, axis) => product * axis.Length);

    /// <summary>The planes by their place in the order of the axes, unless that place is simply their page.</summary>
    public IReadOnlyDictionary<long, Plane>? Planes { get; init; }

    /// <summary>Whether only the first page may have a directory, with the samples of the rest after its own.</summary>
    public bool MayShareDirectory { get; init; }

    /// <summary>
    /// tifffile calls a plain stack's pages channels, and three or four of them colours, unless told.
    /// </summary>
    public bool HasGuessedNames { get; init; }

    public long StepOf(int axis) => Axes[..axis].Aggregate(1L, (product, faster) => product * faster.Length);

    public int PlaceOn(int axis, long plane) => (int)(plane / StepOf(axis) % Axes[axis].Length);
}

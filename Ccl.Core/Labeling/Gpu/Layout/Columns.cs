namespace Ccl.Core.Labeling.Gpu.Layout;

/// <summary>
/// A component's row has a section for each kind of measurement. A minimum is kept as its distance below
/// <see cref="Ceiling"/>, so an empty row is all zeros. A column that stays 0 is never touched, so it takes no room.
/// </summary>
/// <remarks><code>
///             four maxima                      three low words            their high words
/// Stats       Left FirstPixel Right Bottom     SumX SumY Area             SumX SumY -      (none in a small image)
/// Shape       -    -          -     -          SumXX SumXY SumYY          all three
/// Intensity   -    -          Darkest Brightest  Total WeightedX WeightedY  all three
/// </code></remarks>
internal static class Columns
{
    public const int Maxima = 4, Sums = 3, SectionLength = Maxima + (2 * Sums);
    public const int Ceiling = int.MaxValue;

    public const int Stats = 0, Shape = 1, Intensity = 2;

    // The first pixel, y * width + x, gives the top edge and the place to read a component's value. Far edges are
    // exclusive.
    public const int Left = 0, FirstPixel = 1, Right = 2, Bottom = 3, SumX = 4, SumY = 5, Area = 6;

    public const int SumXX = 4, SumXY = 5, SumYY = 6;

    public const int Darkest = 2, Brightest = 3, Total = 4, WeightedX = 5, WeightedY = 6;
}

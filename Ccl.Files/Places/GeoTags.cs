namespace Ccl.Files.Places;

/// <summary>A GeoTIFF's place on the Earth.</summary>
/// <param name="numbers">Those of <see cref="NumberTags"/> that the file has.</param>
/// <param name="names">The text of <see cref="NamesTag"/>.</param>
internal sealed class GeoTags(IReadOnlyDictionary<int, double[]> numbers, string? names)
{
    public const int KeysTag = 34735, NamesTag = 34737;

    private const int ScaleTag = 33550, TiePointTag = 33922, MatrixTag = 34264, KeyNumbersTag = 34736;
    private const int ModelKey = 1024, RasterKey = 1025, GeographicKey = 2048, ProjectedKey = 3072, UnitKey = 3076;
    private const int InDegrees = 2, PixelIsPoint = 2, UserDefined = 32767;

    public static IReadOnlyList<int> NumberTags { get; } = [ScaleTag, TiePointTag, MatrixTag, KeysTag, KeyNumbersTag];

    public IReadOnlyDictionary<int, double[]> Numbers => numbers;

    public string? Names => names;

    public bool IsInDegrees => Key(ModelKey) == InDegrees;

    /// <summary>The number of its coordinate system in the EPSG registry, if it has one.</summary>
    public int? Epsg =>
        Key(IsInDegrees ? GeographicKey : ProjectedKey) is > 0 and < UserDefined and var code ? code : null;

    /// <summary>Null if the file has only scattered tie points.</summary>
    public MapTransform? Transform
    {
        get
        {
            MapTransform? map = (Get(ScaleTag), Get(TiePointTag), Get(MatrixTag)) switch
            {
                ([var width, var height, ..], [var column, var row, _, var x, var y, ..], _) =>
                    new(new(x - (column * width), y + (row * height)), new(width, 0), new(0, -height)),
                (_, _, [var a, var b, _, var x, var c, var d, _, var y, ..]) => new(new(x, y), new(a, c), new(b, d)),
                _ => null,
            };
            return map is not { IsUsable: true } ? null
                : Key(RasterKey) == PixelIsPoint ? map with { Origin = map.Apply(new Point2d(-0.5, -0.5)) }
                : map;
        }
    }

    /// <summary>Null where a pixel has no one size: in degrees, or in a sheared grid.</summary>
    public Calibration? Scale
    {
        get
        {
            if (IsInDegrees || Transform is not { } map)
            {
                return null;
            }

            double width = map.Across.DistanceTo(default), height = map.Down.DistanceTo(default);
            string? caveat = IsMercator
                ? "It is a Mercator map, whose metres are longer than the ground's away from the equator. "
                    + "For true sizes, reproject it."
                : null;
            bool isSheared = Math.Abs(map.Across.DotProduct(map.Down)) > 1e-6 * width * height;
            return isSheared ? null : new(width, height, null, Unit) { Caveat = caveat };
        }
    }

    private bool IsMercator => Epsg is 3857 or 3395;

    private bool IsUtm => Epsg is (>= 32601 and <= 32760) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923);

    private string Unit => Key(UnitKey) switch
    {
        9001 => "m",
        null when IsUtm || IsMercator => "m",
        9002 => "ft",
        9003 => "US survey ft",
        _ => "map unit",
    };

    private double[] Get(int tag) => numbers.GetValueOrDefault(tag, []);

    /// <summary>
    /// After a header come four numbers for each key: its code, 0 if its value is here, a count and the value.
    /// </summary>
    private int? Key(int code) =>
        Get(KeysTag).Chunk(4).Skip(1).FirstOrDefault(key => key is [_, 0, _, _] && key[0] == code) is { } found
            ? (int)found[3]
            : null;
}

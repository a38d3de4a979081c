namespace Ccl.Files.Pictures;

/// <summary>
/// A picture's samples as its file stores them, turned upright, with what the file says they mean. It owns its Mats.
/// </summary>
/// <param name="Samples">Grey values, palette indices or BGR.</param>
/// <param name="Type">What the bits of <paramref name="Samples"/> are.</param>
internal sealed record Raster(Mat Samples, SampleType Type) : IDisposable
{
    /// <summary>The colour of every index that the samples can hold.</summary>
    public Vec3b[]? Palette { get; init; }

    public bool WhiteIsZero { get; init; }

    /// <summary>
    /// Whether white is zero only for display, as in ImageJ, whose objects are still the high values.
    /// </summary>
    public bool HasInvertingTable { get; init; }

    /// <summary>The value of white, if the file names one of its own.</summary>
    public int? Maximum { get; init; }

    /// <inheritdoc cref="SampleType.White"/>
    public int? White => Maximum ?? Type.White;

    /// <summary>Whether compression has changed the values, as JPEG does.</summary>
    public bool IsLossy { get; init; }

    /// <summary>Opacity, on any scale from 0.</summary>
    public Mat? Alpha { get; init; }

    /// <summary>A mask of the pixels that the file marks as holding no data.</summary>
    public Mat? NoData { get; init; }

    /// <summary>Takes a Mat as OpenCV decodes it: grey or BGR, either with alpha.</summary>
    public static Raster Of(Mat decoded)
    {
        var type = SampleType.Of(decoded);
        if (decoded.Channels() is 1 or 3)
        {
            return new Raster(decoded, type);
        }

        using (decoded)
        {
            using Mat alpha = decoded.ExtractChannel(decoded.Channels() - 1);
            var samples = new Mat(decoded.Size(), MatType.MakeType(decoded.Depth(), decoded.Channels() - 1));
            Cv2.MixChannels([decoded], [samples], decoded.Channels() == 2 ? [0, 0] : [0, 0, 1, 1, 2, 2]);
            return new Raster(samples, type) { Alpha = type.ToNumbers(alpha) };
        }
    }

    /// <summary>
    /// A new Mat of the palette's colours, grey if all of them are; with no palette, of the samples as numbers.
    /// </summary>
    public Mat ToNumbers() => Palette switch
    {
        null => Type.ToNumbers(Samples),
        _ when Palette.All(colour => colour.Item0 == colour.Item1 && colour.Item1 == colour.Item2) =>
            LookUp(MatType.CV_8UC1, [.. Palette.Select(colour => colour.Item0)]),
        _ => LookUp(MatType.CV_8UC3, Palette),
    };

    /// <summary>A new Mat with each index replaced by its entry in <paramref name="table"/>.</summary>
    public Mat LookUp<T>(MatType type, T[] table)
        where T : unmanaged =>
        Type.Bits <= 8
            ? Samples.MapTo(type, (byte index) => table[index])
            : Samples.MapTo(type, (ushort index) => table[index]);

    public void Dispose()
    {
        Samples.Dispose();
        Alpha?.Dispose();
        NoData?.Dispose();
    }
}

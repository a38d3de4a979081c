using System.Numerics;

namespace Ccl.Files.Pictures;

/// <summary>
/// The exact bits of one stored pixel. A grey value or an index is in <paramref name="Blue"/> alone. The default is
/// zero, or black.
/// </summary>
internal readonly record struct PixelValue(ulong Blue, ulong Green = 0, ulong Red = 0)
{
    public static void ReadRow(Raster stored, int y, Span<PixelValue> values)
    {
        bool isFloat = stored.Type.Kind == NumberKind.Float;
        switch (stored.Samples.ElemSize1())
        {
            case 1: Read(stored.Samples.RowOf<byte>(y), isFloat, values); break;
            case 2: Read(stored.Samples.RowOf<ushort>(y), isFloat, values); break;
            case 4: Read(stored.Samples.RowOf<uint>(y), isFloat, values); break;
            default: Read(stored.Samples.RowOf<ulong>(y), isFloat, values); break;
        }
    }

    /// <summary>A number; #RRGGBB for an 8-bit colour; or red, green and blue as three numbers.</summary>
    public string Format(SampleType type, bool isColour) =>
        !isColour ? type.Format(Blue)
        : type == SampleType.Byte ? $"#{Red:X2}{Green:X2}{Blue:X2}"
        : $"{type.Format(Red)} {type.Format(Green)} {type.Format(Blue)}";

    // The default hash of a ulong folds its halves, which makes packed identifiers collide.
    public override int GetHashCode() => HashCode.Combine((uint)Blue, Blue >> 32, Green, Red);

    private static void Read<T>(Span<T> samples, bool isFloat, Span<PixelValue> values)
        where T : unmanaged, IBinaryInteger<T>
    {
        // A float's -0 is the sign bit alone, and equals 0.
        T otherZero = isFloat ? ~(T.AllBitsSet >>> 1) : T.Zero;
        ulong Bits(T sample) => sample == otherZero ? 0 : ulong.CreateTruncating(sample);

        bool isColour = samples.Length > values.Length;
        for (int x = 0; x < values.Length; x++)
        {
            values[x] = isColour
                ? new(Bits(samples[3 * x]), Bits(samples[(3 * x) + 1]), Bits(samples[(3 * x) + 2]))
                : new(Bits(samples[x]));
        }
    }
}

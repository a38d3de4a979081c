namespace Ccl.Files.Pictures;

internal enum NumberKind
{
    Unsigned,
    Signed,
    Float,
}

/// <summary>
/// How a file stores one sample. OpenCV lacks some of these types, so a Mat may hold only their bits.
/// </summary>
internal readonly record struct SampleType(NumberKind Kind, int Bits)
{
    public static SampleType Byte { get; } = new(NumberKind.Unsigned, 8);

    /// <summary>The depth of the Mat that holds such samples.</summary>
    public int Depth => (Kind, Bits) switch
    {
        (NumberKind.Float, 32) => MatType.CV_32F,
        (NumberKind.Signed, 8) => MatType.CV_8S,
        (NumberKind.Signed, 16) => MatType.CV_16S,
        (_, <= 8) => MatType.CV_8U,
        (_, <= 16) => MatType.CV_16U,
        (_, <= 32) => MatType.CV_32S,
        _ => MatType.CV_64F,
    };

    /// <summary>The value of white. Signed, floating-point and wider samples have no agreed one.</summary>
    public int? White => Kind == NumberKind.Unsigned && Bits <= 16 ? (1 << Bits) - 1 : null;

    public static SampleType Of(Mat mat) => new(
        mat.Depth() switch
        {
            MatType.CV_8U or MatType.CV_16U => NumberKind.Unsigned,
            MatType.CV_8S or MatType.CV_16S or MatType.CV_32S => NumberKind.Signed,
            _ => NumberKind.Float,
        },
        8 * mat.ElemSize1());

    /// <summary>
    /// A copy that OpenCV can compute with: CV_8U, CV_16U, CV_32F or CV_64F. Only integers past 2^53 are rounded.
    /// </summary>
    public Mat ToNumbers(Mat samples) => (Kind, Bits) switch
    {
        (NumberKind.Float, 16) => samples.Map(MatType.CV_32F, (Half value) => (float)value),
        (NumberKind.Float, _) or (NumberKind.Unsigned, <= 16) => samples.Clone(),
        (NumberKind.Unsigned, <= 32) => samples.Map(MatType.CV_64F, (uint value) => (double)value),
        (NumberKind.Unsigned, _) => samples.Map(MatType.CV_64F, (ulong value) => (double)value),
        (_, <= 16) => samples.Converted(MatType.CV_32F),
        (_, <= 32) => samples.Converted(MatType.CV_64F),
        _ => samples.Map(MatType.CV_64F, (long value) => (double)value),
    };

    /// <summary>The exact value of a sample with these <paramref name="bits"/>.</summary>
    public string Format(ulong bits) => (Kind, Bits) switch
    {
        (NumberKind.Unsigned, _) => $"{bits}",
        (NumberKind.Signed, _) => $"{(long)bits << (64 - Bits) >> (64 - Bits)}",
        (_, 16) => $"{BitConverter.UInt16BitsToHalf((ushort)bits)}",
        (_, 32) => $"{BitConverter.UInt32BitsToSingle((uint)bits)}",
        _ => $"{BitConverter.UInt64BitsToDouble(bits)}",
    };

    public override string ToString() =>
        Kind == NumberKind.Unsigned ? $"{Bits}-bit" : $"{Bits}-bit {Kind.ToString().ToLowerInvariant()}";
}

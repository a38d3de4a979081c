using BitMiracle.LibTiff.Classic;
using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>How the current page's samples lie in the file. A block is a tile or a strip.</summary>
internal sealed class TiffLayout
{
    public TiffLayout(Tiff tiff)
    {
        Size = new Size(tiff.Number(TiffTag.IMAGEWIDTH, 0), tiff.Number(TiffTag.IMAGELENGTH, 0));
        Limits.CheckPicture((uint)Size.Width, (uint)Size.Height);
        IsTiled = tiff.IsTiled();
        Block = IsTiled
            ? new Size(tiff.Number(TiffTag.TILEWIDTH, 0), tiff.Number(TiffTag.TILELENGTH, 0))
            : new Size(Size.Width, Math.Min((uint)tiff.Number(TiffTag.ROWSPERSTRIP, -1), (uint)Size.Height));
        BandCount = tiff.Number(TiffTag.SAMPLESPERPIXEL, 1);
        HasPlanes = BandCount > 1 && tiff.Number(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE;
        Compression = (Compression)tiff.Number(TiffTag.COMPRESSION, (int)Compression.NONE);
        Photometric = (Photometric)tiff.Number(
            TiffTag.PHOTOMETRIC, (int)(BandCount >= 3 ? Photometric.RGB : Photometric.MINISBLACK));
        Type = ReadType(tiff);

        if (Size.Width < 1 || Size.Height < 1 || BandCount < 1 || Block.Width < 1 || Block.Height < 1
            || (long)Block.Width * Block.Height > Limits.Pixels
            || (long)Block.Width * SamplesPerPixel * sizeof(long) > Array.MaxLength)
        {
            throw TiffFaults.Damaged("its sizes are impossible");
        }

        if (tiff.Number(TiffTag.IMAGEDEPTH, 1) > 1)
        {
            throw new InvalidDataException(
                "it keeps its slices in one page (the ImageDepth tag); save it with a page for each slice");
        }
    }

    public Size Size { get; }

    public Size Block { get; }

    public bool IsTiled { get; }

    public int BandCount { get; }

    /// <summary>Whether each band has blocks of its own.</summary>
    public bool HasPlanes { get; }

    public Compression Compression { get; }

    public Photometric Photometric { get; }

    public SampleType Type { get; }

    /// <summary>The samples that one block holds for each pixel.</summary>
    public int SamplesPerPixel => HasPlanes ? 1 : BandCount;

    public int BytesPerBlockRow => (int)((((long)Block.Width * SamplesPerPixel * Type.Bits) + 7) / 8);

    public long BytesPerPage => (long)BytesPerBlockRow * Size.Height * (HasPlanes ? BandCount : 1);

    /// <summary>
    /// The part of the picture that each block of a plane covers, in the file's order. Tiles overhang the picture, but
    /// these do not.
    /// </summary>
    public IEnumerable<Rect> Blocks()
    {
        for (int top = 0; top < Size.Height; top += Block.Height)
        {
            for (int left = 0; left < Size.Width; left += Block.Width)
            {
                yield return new Rect(
                    left, top, Math.Min(Block.Width, Size.Width - left), Math.Min(Block.Height, Size.Height - top));
            }
        }
    }

    private static SampleType ReadType(Tiff tiff)
    {
        int bits = tiff.Number(TiffTag.BITSPERSAMPLE, 1);
        return ((SampleFormat)tiff.Number(TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT), bits) switch
        {
            (SampleFormat.UINT or SampleFormat.VOID, (>= 1 and <= 32) or 64) => new(NumberKind.Unsigned, bits),
            (SampleFormat.INT, 8 or 16 or 32 or 64) => new(NumberKind.Signed, bits),
            (SampleFormat.IEEEFP, 16 or 32 or 64) => new(NumberKind.Float, bits),
            (SampleFormat.COMPLEXINT or SampleFormat.COMPLEXIEEEFP, _) =>
                throw new InvalidDataException("its samples are complex numbers; save their magnitude"),
            (var format, _) => throw new InvalidDataException(
                $"its samples are {bits}-bit {(format == SampleFormat.IEEEFP ? "floats" : "integers")}; "
                    + "save it with 32 bits"),
        };
    }
}

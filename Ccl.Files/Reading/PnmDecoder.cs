using Ccl.Files.Pictures;
using Ccl.Files.Reading.Tiffs;

namespace Ccl.Files.Reading;

/// <summary>
/// Reads PGM and PPM as stored. OpenCV rescales some by their own maximum, and forgets it for the rest.
/// </summary>
internal ref struct PnmDecoder(ReadOnlySpan<byte> file)
{
    private ReadOnlySpan<byte> rest = file;

    public static bool Recognises(ReadOnlySpan<byte> file) =>
        file is [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', <= (byte)' ' or (byte)'#', ..];

    /// <summary>A file may hold several pictures, one after another. This gives the first, or all.</summary>
    public static List<Raster> Read(ReadOnlySpan<byte> file, bool all, out int count)
    {
        List<Raster> pictures = [];
        var decoder = new PnmDecoder(file);
        for (count = 0; Recognises(decoder.rest); count++, decoder.SkipSpace())
        {
            pictures.Add(decoder.ReadPicture());
            if (!all && count > 0)
            {
                pictures[1].Dispose();
                pictures.RemoveAt(1);
            }
        }

        return pictures;
    }

    private static InvalidDataException Damaged() => new("it is a truncated or damaged PGM or PPM");

    private Raster ReadPicture()
    {
        bool isText = rest[1] <= '3';
        int channels = (char)rest[1] is '3' or '6' ? 3 : 1;
        rest = rest[2..];
        (int width, int height, int most) = (ReadNumber(), ReadNumber(), ReadNumber());
        Limits.CheckPicture(width, height);
        int size = most > byte.MaxValue ? 2 : 1;
        long count = (long)width * height * channels;
        if (count == 0 || most is 0 or > ushort.MaxValue || rest.Length <= count * (isText ? 1 : size))
        {
            throw Damaged();
        }

        // One space ends the header. Windows makes two of a new line, which only the file's length can tell.
        rest = rest[(!isText && rest.StartsWith("\r\n"u8) && rest.Length == (count * size) + 2 ? 2 : 1)..];
        var samples = new Mat(height, width, size == 1 ? MatType.CV_8UC(channels) : MatType.CV_16UC(channels));
        try
        {
            for (int y = 0; y < height; y++)
            {
                ReadRow(samples.RowOf<byte>(y), size, isText);
            }
        }
        catch (InvalidDataException)
        {
            samples.Dispose();
            throw;
        }

        if (channels == 3)
        {
            Cv2.CvtColor(samples, samples, ColorConversionCodes.RGB2BGR);
        }

        return new Raster(samples, SampleType.Of(samples)) { Maximum = most };
    }

    private void ReadRow(Span<byte> row, int size, bool isText)
    {
        if (!isText)
        {
            rest[..row.Length].CopyTo(row);
            ByteOrder.Reverse(row, 8 * size);
            rest = rest[row.Length..];
            return;
        }

        for (int at = 0; at < row.Length; at += size)
        {
            int value = ReadNumber() is var number && number >> (8 * size) == 0 ? number : throw Damaged();
            row[at + size - 1] = (byte)(value >> 8);
            row[at] = (byte)value;
        }
    }

    private int ReadNumber()
    {
        SkipSpace();
        int length = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end : rest.Length;
        int number = int.TryParse(rest[..length], out int parsed) ? parsed : throw Damaged();
        rest = rest[length..];
        return number;
    }

    /// <summary>Comments run from # to the end of the line.</summary>
    private void SkipSpace()
    {
        for (rest = rest.TrimStart(" \t\r\n\v\f"u8); rest is [(byte)'#', ..]; rest = rest.TrimStart(" \t\r\n\v\f"u8))
        {
            rest = rest.IndexOfAny("\r\n"u8) is >= 0 and var end ? rest[end..] : [];
        }
    }
}

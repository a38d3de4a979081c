namespace Ccl.Files.Reading.Tiffs;

internal static class ByteOrder
{
    /// <summary>Reverses each sample's bytes, for the widths that have a byte order.</summary>
    public static void Reverse(Span<byte> samples, int bits)
    {
        if (bits is 16 or 24 or 32 or 64)
        {
            for (int size = bits / 8; samples.Length >= size; samples = samples[size..])
            {
                samples[..size].Reverse();
            }
        }
    }
}

using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// Turns one decompressed row of a block into samples of type <typeparamref name="T"/>, an unsigned integer wide enough
/// for their bits.
/// </summary>
internal sealed class TiffRow<T>(TiffLayout layout, Predictor predictor, bool isBigEndian)
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly byte[] bytes = new byte[layout.BytesPerBlockRow];
    private readonly T[] samples = new T[layout.Block.Width * layout.SamplesPerPixel];

    /// <summary>The next row's samples, valid until the next call.</summary>
    public ReadOnlySpan<T> Read(Stream block)
    {
        block.ReadExactly(bytes);
        int bits = layout.Type.Bits;
        if (predictor == Predictor.FLOATINGPOINT)
        {
            Accumulate(bytes.AsSpan(), layout.SamplesPerPixel);
            GatherBytes();
            return samples;
        }

        if (bits == 8 * T.Zero.GetByteCount())
        {
            if (isBigEndian)
            {
                ByteOrder.Reverse(bytes, bits);
            }

            MemoryMarshal.Cast<byte, T>(bytes).CopyTo(samples);
        }
        else
        {
            // Of the packed widths only 24 bits follows the file's byte order.
            if (!isBigEndian)
            {
                ByteOrder.Reverse(bytes, bits);
            }

            Unpack(bits);
        }

        if (predictor == Predictor.HORIZONTAL)
        {
            Accumulate(samples.AsSpan(), layout.SamplesPerPixel);
        }

        return samples;
    }

    /// <summary>Undoes a predictor, which stores each value as its difference from the one a pixel before.</summary>
    private static void Accumulate<TValue>(Span<TValue> values, int stride)
        where TValue : IBinaryInteger<TValue>
    {
        for (int i = stride; i < values.Length; i++)
        {
            values[i] += values[i - stride];
        }
    }

    /// <summary>
    /// The floating-point predictor stores every sample's highest byte, then every sample's next, and so on.
    /// </summary>
    private void GatherBytes()
    {
        for (int i = 0; i < samples.Length; i++)
        {
            ulong sample = 0;
            for (int at = i; at < bytes.Length; at += samples.Length)
            {
                sample = (sample << 8) | bytes[at];
            }

            samples[i] = T.CreateTruncating(sample);
        }
    }

    /// <summary>Packed samples run from each byte's highest bit, with no gaps.</summary>
    private void Unpack(int bits)
    {
        ulong window = 0, mask = (1UL << bits) - 1;
        for (int i = 0, next = 0, held = 0; i < samples.Length; i++)
        {
            for (; held < bits; held += 8)
            {
                window = (window << 8) | bytes[next++];
            }

            held -= bits;
            samples[i] = T.CreateTruncating((window >> held) & mask);
        }
    }
}

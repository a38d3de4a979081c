using System.Numerics;
using Ccl.Core.Contract;

namespace Ccl.Core.Masks.Compare;

/// <summary>
/// A test's bounds, repeated as the channels of 64 pixels are, so that any vector of pixels finds its own at the same offset.
/// </summary>
/// <remarks>
/// For integers, one signed comparison checks both ends. Adding the first entry slides the range to the bottom of the signed
/// numbers, and all that was below it wraps round to the top. The second entry is where the range then ends.
/// <code>
///    0 ....[low ### high].... 255      becomes      -128 [### limit] ........ 127
/// </code>
/// </remarks>
internal static unsafe class RangeTable
{
    /// <summary>How many bytes after an element's first entry its second lies.</summary>
    public const int Second = 64 * PixelTest.MaxChannels * sizeof(float);

    public const int Bytes = 2 * Second;

    /// <summary>Returns whether the foreground is the pixels outside the table's ranges.</summary>
    public static bool Fill(byte* table, PixelTest test, PixelFormat format) => test.IsInverted ^ format.Depth switch
    {
        PixelFormat.Byte => FillIntegers<byte>(table, test, format.Channels),
        PixelFormat.UInt16 => FillIntegers<ushort>(table, test, format.Channels),
        PixelFormat.Int16 => FillIntegers<short>(table, test, format.Channels),
        _ => FillFloats(table, test, format.Channels),
    };

    private static bool FillIntegers<T>(byte* table, PixelTest test, int channels)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int lowestSigned = 1 << ((8 * sizeof(T)) - 1);
        for (int channel = 0; channel < channels; channel++)
        {
            (int low, int high) = test.IntegerRange(channel, int.CreateTruncating(T.MinValue), int.CreateTruncating(T.MaxValue));
            if (low > high)
            {
                // An empty range has no limit, so ask for what is outside the full one.
                Repeat(table, 0, 1, channels, T.Zero, T.CreateTruncating(lowestSigned - 1));
                return true;
            }

            Repeat(
                table, channel, channels, channels, T.CreateTruncating(lowestSigned - low), T.CreateTruncating(lowestSigned + high - low));
        }

        return false;
    }

    private static bool FillFloats(byte* table, PixelTest test, int channels)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            (float low, float high) = test.FloatRange(channel);
            Repeat(table, channel, channels, channels, low, high);
        }

        return false;
    }

    private static void Repeat<T>(byte* table, int start, int step, int channels, T first, T second)
        where T : unmanaged
    {
        for (int i = start; i < 64 * channels; i += step)
        {
            ((T*)table)[i] = first;
            ((T*)(table + Second))[i] = second;
        }
    }
}

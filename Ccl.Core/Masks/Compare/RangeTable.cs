using System.Numerics;
using Ccl.Core.Contract;

namespace Ccl.Core.Masks.Compare;

/// <summary>
/// A test's bounds, repeated as the channels of 64 pixels are, so that any vector of pixels finds its own at the same
/// offset.
/// </summary>
/// <remarks>
/// For integers, one signed comparison checks both ends. Adding the first entry slides the range to the bottom of the
/// signed numbers, and all that was below it wraps round to the top. The second entry is where the range then ends.
/// <code>
///    0 ....[low ### high].... 255      becomes      -128 [### limit] ........ 127
/// </code>
/// </remarks>
internal readonly unsafe struct RangeTable(byte* table, PixelFormat format, int vectorBytes)
{
    /// <summary>How many bytes after an element's first entry its second lies.</summary>
    public const int Second = 64 * RuleNode.MaxChannels * sizeof(float);

    public const int Bytes = 2 * Second;

    /// <summary>
    /// Takes the test's channels from <paramref name="firstChannel"/> on. A table cannot hold an empty range, so for
    /// one of those it holds the full range, and this returns false.
    /// </summary>
    public bool Fill(RuleNode* test, int firstChannel) => format.Depth switch
    {
        PixelFormat.Byte => FillIntegers<byte>(test, firstChannel),
        PixelFormat.UInt16 => FillIntegers<ushort>(test, firstChannel),
        PixelFormat.Int16 => FillIntegers<short>(test, firstChannel),
        _ => FillFloats(test),
    };

    private bool FillIntegers<T>(RuleNode* test, int firstChannel)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int lowestSigned = 1 << ((8 * sizeof(T)) - 1);
        int min = int.CreateTruncating(T.MinValue), max = int.CreateTruncating(T.MaxValue);
        for (int channel = 0; channel < format.Channels; channel++)
        {
            (int low, int high) = PixelTest.IntegerRange(test, firstChannel + channel, min, max);
            if (low > high)
            {
                Repeat(0, 1, 64 * format.Channels, T.Zero, T.CreateTruncating(lowestSigned - 1));
                return false;
            }

            Set(channel, T.CreateTruncating(lowestSigned - low), T.CreateTruncating(lowestSigned + high - low));
        }

        return true;
    }

    private bool FillFloats(RuleNode* test)
    {
        for (int channel = 0; channel < format.Channels; channel++)
        {
            (float low, float high) = PixelTest.FloatRange(test, channel);
            Set(channel, low, high);
        }

        return true;
    }

    private void Set<T>(int channel, T first, T second)
        where T : unmanaged
    {
        if (sizeof(T) != 1 || format.Channels != 3)
        {
            Repeat(channel, format.Channels, 64 * format.Channels, first, second);
            return;
        }

        // ByteTriples loads three vectors, in which all lanes begin with the first, second and third channel in turn.
        for (int lane = 0; lane < 3 * vectorBytes; lane += 16)
        {
            Repeat(lane + ((channel + 3 - (lane / vectorBytes)) % 3), 3, lane + 16, first, second);
        }
    }

    private void Repeat<T>(int start, int step, int end, T first, T second)
        where T : unmanaged
    {
        for (int i = start; i < end; i += step)
        {
            ((T*)table)[i] = first;
            ((T*)(table + Second))[i] = second;
        }
    }
}

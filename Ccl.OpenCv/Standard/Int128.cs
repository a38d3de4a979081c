using System.Runtime.InteropServices;

namespace System;

/// <summary>As much of .NET's own type as the measures need, with the same layout and the same rounding.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Int128(ulong high, ulong low)
{
    private readonly ulong low = low, high = high;

    public static implicit operator Int128(long value) => new((ulong)(value >> 63), (ulong)value);

    public static explicit operator double(Int128 value)
    {
        if ((long)value.high < 0)
        {
            return -(double)(0 - value);
        }

        // Whatever is shifted out stays in the lowest bit, so that there is only one rounding.
        double scale = 1;
        for (; value.high != 0 || (long)value.low < 0; scale *= 2)
        {
            value = new Int128(value.high >> 1, (value.high << 63) | (value.low >> 1) | (value.low & 1));
        }

        return (long)value.low * scale;
    }

    public static Int128 operator -(Int128 left, Int128 right) =>
        new(left.high - right.high - (left.low < right.low ? 1UL : 0), left.low - right.low);

    public static Int128 operator *(Int128 left, Int128 right)
    {
        ulong a = (uint)left.low, b = left.low >> 32, c = (uint)right.low, d = right.low >> 32;
        ulong middle = (b * c) + (a * c >> 32), other = (a * d) + (uint)middle;
        ulong carry = (b * d) + (middle >> 32) + (other >> 32);
        return new Int128(carry + (left.high * right.low) + (left.low * right.high), left.low * right.low);
    }
}

namespace Ccl.Core.Masks.Compare;

/// <summary>The comparison that starts a rule. For any one format it comes down to a closed range for each channel.</summary>
internal sealed class PixelTest
{
    public const int MaxChannels = 4;

    private readonly Kind kind;
    private readonly double[] lows;
    private readonly double[] highs;

    private PixelTest(Kind kind, double[] lows, double[] highs)
    {
        this.kind = kind;
        this.lows = lows;
        this.highs = highs;
    }

    private enum Kind
    {
        NonZero,
        Above,
        AtMost,
        InRange,
    }

    public static PixelTest NonZero { get; } = new(Kind.NonZero, [0], [0]);

    /// <summary>Whether the foreground is what lies outside the range.</summary>
    public bool IsInverted => kind == Kind.NonZero;

    public static PixelTest Above(double level) => new(Kind.Above, [level], []);

    public static PixelTest AtMost(double level) => new(Kind.AtMost, [], [level]);

    public static PixelTest InRange(double[] lows, double[] highs) => new(Kind.InRange, lows, highs);

    /// <summary>The range for integers of a type, and within its limits. Low is above high if it is empty.</summary>
    public (int Low, int High) IntegerRange(int channel, int min, int max) => kind switch
    {
        Kind.Above => (Floor(lows[0], min, max) + 1, max),
        Kind.AtMost => (min, Floor(highs[0], min, max)),
        _ => (Math.Max(Round(lows[channel]), min), Math.Min(Round(highs[channel]), max)),
    };

    /// <summary>OpenCV narrows a level to a float before it compares. Nothing lies within a bound that is NaN.</summary>
    public (float Low, float High) FloatRange(int channel) => kind switch
    {
        Kind.Above when float.IsPositiveInfinity((float)lows[0]) => (float.NaN, float.NaN),
        Kind.Above => (MathF.BitIncrement((float)lows[0]), float.PositiveInfinity),
        Kind.AtMost => (float.NegativeInfinity, (float)highs[0]),
        _ => ((float)lows[channel], (float)highs[channel]),
    };

    // Cv2.Compare takes a level of NaN as the lowest value.
    private static int Floor(double level, int min, int max) =>
        double.IsNaN(level) ? min : (int)Math.Clamp(Math.Floor(level), min - 1, max);

    // Cv2.InRange rounds as x86 does: halves go to even, and all that an int cannot hold becomes the lowest int.
    private static int Round(double bound) =>
        Math.Round(bound) is >= int.MinValue and <= int.MaxValue and var rounded ? (int)rounded : int.MinValue;
}

using Ccl.Core.Contract;

namespace Ccl.Core.Masks.Compare;

/// <summary>A comparison, which for any one format comes down to a closed range for each channel.</summary>
/// <remarks><c>NonZero</c> and <c>AnyAbove</c> select what lies outside their ranges.</remarks>
internal static unsafe class PixelTest
{
    public static bool SelectsOutside(RuleOperation test) => test is RuleOperation.NonZero or RuleOperation.AnyAbove;

    /// <summary>The range for integers of a type, and within its limits. Low is above high if it is empty.</summary>
    public static (int Low, int High) IntegerRange(RuleNode* test, int channel, int min, int max) =>
        test->Operation switch
        {
            RuleOperation.NonZero => (0, 0),
            RuleOperation.Above => (Floor(test->Level, min, max) + 1, max),
            RuleOperation.InRange =>
                (Math.Max(Round(test->Low[channel]), min), Math.Min(Round(test->High[channel]), max)),
            _ => (min, Floor(test->Level, min, max)),
        };

    /// <summary>
    /// OpenCV narrows a level to a float before it compares. Nothing lies within a bound that is NaN.
    /// </summary>
    public static (float Low, float High) FloatRange(RuleNode* test, int channel) => test->Operation switch
    {
        RuleOperation.NonZero => (0, 0),
        RuleOperation.Above when float.IsPositiveInfinity((float)test->Level) => (float.NaN, float.NaN),
        RuleOperation.Above => (MathF.BitIncrement((float)test->Level), float.PositiveInfinity),
        RuleOperation.InRange => ((float)test->Low[channel], (float)test->High[channel]),
        RuleOperation.AnyAbove when double.IsNaN(test->Level) => (float.NegativeInfinity, float.PositiveInfinity),
        _ => (float.NegativeInfinity, (float)test->Level),
    };

    // Cv2.Compare takes a level of NaN as the lowest value.
    private static int Floor(double level, int min, int max) =>
        double.IsNaN(level) ? min : (int)Math.Clamp(Math.Floor(level), min - 1, max);

    // Cv2.InRange rounds as x86 does: halves go to even, and all that an int cannot hold becomes the lowest int.
    private static int Round(double bound) =>
        Math.Round(bound) is >= int.MinValue and <= int.MaxValue and var rounded ? (int)rounded : int.MinValue;
}

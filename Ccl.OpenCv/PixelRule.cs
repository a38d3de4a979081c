using Ccl.Core.Contract;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Masks.Morphology;
using Ccl.OpenCv.Interop;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Says which pixels of an image are foreground: a comparison, then any chain of morphology. The answer is OpenCV's, bit for bit,
/// but no mask is made on the way. A rule never changes, so one can serve every frame and every thread.
/// </summary>
/// <remarks>The image is CV_8U, CV_16U, CV_16S or CV_32F. It has one channel, or up to four for <see cref="InRange"/>.</remarks>
/// <example><c>PixelRule.Above(128).Open(brush)</c></example>
public sealed class PixelRule
{
    private readonly MorphologyStep[] steps;

    private PixelRule(PixelTest test, MorphologyStep[] steps)
    {
        Test = test;
        this.steps = steps;
    }

    /// <summary>The pixels that are not 0, as in a mask. NaN is one of them.</summary>
    public static PixelRule NonZero { get; } = new(PixelTest.NonZero, []);

    internal PixelTest Test { get; }

    internal ReadOnlySpan<MorphologyStep> Steps => steps;

    internal bool HasMorphology => steps.Length != 0;

    /// <summary>The pixels greater than <paramref name="level"/>, as <see cref="Cv2.Compare"/> finds them with GT.</summary>
    /// <param name="level">The highest value that is background. It may be a fraction, or lie outside the image's range.</param>
    public static PixelRule Above(double level) => new(PixelTest.Above(level), []);

    /// <summary>The pixels no greater than <paramref name="level"/>, as <see cref="Cv2.Compare"/> finds them with LE.</summary>
    /// <param name="level">The highest value that is foreground. It may be a fraction, or lie outside the image's range.</param>
    public static PixelRule AtMost(double level) => new(PixelTest.AtMost(level), []);

    /// <summary>
    /// The pixels whose every channel lies within its bounds, as <see cref="Cv2.InRange(InputArray, Scalar, Scalar, OutputArray)"/>
    /// finds them. For an image of integers, that rounds each bound to the nearest 32-bit integer.
    /// </summary>
    /// <param name="low">The lowest value of each channel that is foreground.</param>
    /// <param name="high">The highest value of each channel that is foreground.</param>
    public static PixelRule InRange(Scalar low, Scalar high) =>
        new(PixelTest.InRange([low.Val0, low.Val1, low.Val2, low.Val3], [high.Val0, high.Val1, high.Val2, high.Val3]), []);

    /// <summary>This rule, then an erosion, which shrinks the foreground.</summary>
    /// <param name="element">
    /// The structuring element: a Mat of one channel, anchored at its centre, whose non-zero pixels count. The rule keeps a copy.
    /// </param>
    /// <param name="iterations">How many times each erosion or dilation is applied. 0 changes nothing.</param>
    /// <returns>A new rule, which gives what <see cref="Cv2.MorphologyEx"/> does with its default anchor and border.</returns>
    /// <exception cref="ArgumentException">The element is empty, is all zeros, or has several channels.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="iterations"/> is negative.</exception>
    public PixelRule Erode(Mat element, int iterations = 1) => Then(element, iterations, [Operation.Erode]);

    /// <summary>This rule, then a dilation, which grows the foreground.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Dilate(Mat element, int iterations = 1) => Then(element, iterations, [Operation.Dilate]);

    /// <summary>This rule, then an opening (erode, then dilate), which removes specks and thin bridges.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Open(Mat element, int iterations = 1) => Then(element, iterations, [Operation.Erode, Operation.Dilate]);

    /// <summary>This rule, then a closing (dilate, then erode), which fills pinholes and thin gaps.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Close(Mat element, int iterations = 1) => Then(element, iterations, [Operation.Dilate, Operation.Erode]);

    /// <summary>The rule as it would be written, such as <c>Above(128).Erode(5x5).Dilate(5x5)</c>.</summary>
    public override string ToString() => Test + string.Concat(steps.Select(step => $".{step}"));

    /// <summary>Null if the rule can take such an image, or else the cause and the cure.</summary>
    internal string? WhyNot(PixelFormat format) => Test.WhyNot(format);

    private PixelRule Then(Mat element, int iterations, ReadOnlySpan<Operation> operations)
    {
        Element copy = ElementReader.Read(element);
        if (iterations < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(iterations), $"The number of iterations is {iterations}, but cannot be negative. Pass 1 to apply the step once.");
        }

        if (iterations == 0 || copy.IsAnchorAlone)
        {
            return this;
        }

        List<MorphologyStep> chain = [.. steps];
        foreach (Operation operation in operations)
        {
            chain.Add(new MorphologyStep(operation, copy, iterations));
        }

        return new PixelRule(Test, [.. chain]);
    }
}

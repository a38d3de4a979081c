using System.Globalization;
using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Rules;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Says which pixels of an image are foreground: a comparison, then any chain of morphology. The answer is OpenCV's, bit for bit,
/// but no mask is made on the way. A rule never changes, so one can serve every frame and every thread.
/// </summary>
/// <remarks>The image is CV_8U, CV_16U, CV_16S or CV_32F. It has one channel, or up to four for <see cref="InRange"/>.</remarks>
/// <example><c>PixelRule.Above(128).Open(brush)</c></example>
public sealed unsafe class PixelRule
{
    private static long lastId;

    private readonly long id = Interlocked.Increment(ref lastId);
    private readonly RuleNode[] nodes;
    private readonly byte[] elements;

    private PixelRule(RuleNode[] nodes, byte[] elements)
    {
        this.nodes = nodes;
        this.elements = elements;
    }

    /// <summary>The pixels that are not 0, as in a mask. NaN is one of them.</summary>
    public static PixelRule NonZero { get; } = Comparison(RuleOperation.NonZero, default, default);

    /// <summary>The pixels greater than <paramref name="level"/>, as <see cref="Cv2.Compare"/> finds them with GT.</summary>
    /// <param name="level">The highest value that is background. It may be a fraction, or lie outside the image's range.</param>
    public static PixelRule Above(double level) => Comparison(RuleOperation.Above, new Scalar(level), default);

    /// <summary>The pixels no greater than <paramref name="level"/>, as <see cref="Cv2.Compare"/> finds them with LE.</summary>
    /// <param name="level">The highest value that is foreground. It may be a fraction, or lie outside the image's range.</param>
    public static PixelRule AtMost(double level) => Comparison(RuleOperation.AtMost, default, new Scalar(level));

    /// <summary>
    /// The pixels whose every channel lies within its bounds, as <see cref="Cv2.InRange(InputArray, Scalar, Scalar, OutputArray)"/>
    /// finds them. For an image of integers, that rounds each bound to the nearest 32-bit integer.
    /// </summary>
    /// <param name="low">The lowest value of each channel that is foreground.</param>
    /// <param name="high">The highest value of each channel that is foreground.</param>
    public static PixelRule InRange(Scalar low, Scalar high) => Comparison(RuleOperation.InRange, low, high);

    /// <summary>This rule, then an erosion, which shrinks the foreground.</summary>
    /// <param name="element">
    /// The structuring element: a Mat of one channel, anchored at its centre, whose non-zero pixels count. The rule keeps a copy.
    /// </param>
    /// <param name="iterations">How many times each erosion or dilation is applied. 0 changes nothing.</param>
    /// <returns>A new rule, which gives what <see cref="Cv2.MorphologyEx"/> does with its default anchor and border.</returns>
    /// <exception cref="ArgumentException">The element is empty, is all zeros, or has several channels.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="iterations"/> is negative.</exception>
    public PixelRule Erode(Mat element, int iterations = 1) => Then(element, iterations, [RuleOperation.Erode]);

    /// <summary>This rule, then a dilation, which grows the foreground.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Dilate(Mat element, int iterations = 1) => Then(element, iterations, [RuleOperation.Dilate]);

    /// <summary>This rule, then an opening (erode, then dilate), which removes specks and thin bridges.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Open(Mat element, int iterations = 1) => Then(element, iterations, [RuleOperation.Erode, RuleOperation.Dilate]);

    /// <summary>This rule, then a closing (dilate, then erode), which fills pinholes and thin gaps.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Close(Mat element, int iterations = 1) => Then(element, iterations, [RuleOperation.Dilate, RuleOperation.Erode]);

    /// <summary>The rule as it would be written, such as <c>Above(128).Erode(5x5).Dilate(5x5)</c>.</summary>
    public override string ToString() => string.Join(".", nodes.Select(Describe));

    /// <summary>Null, or why this cannot be <see cref="VolumeOptions.Foreground"/>.</summary>
    internal string? WhyNotOnVolumes() => nodes.Length == 1 ? null
        : $"Foreground is {this}, but its morphology is two-dimensional. For a volume, use only a threshold or a range.";

    /// <summary>Null, or why this cannot be <see cref="StripOptions.Foreground"/>.</summary>
    internal string? WhyNotOnStrips() => nodes.Length == 1 ? null
        : $"Foreground is {this}, but morphology needs rows that have not come yet. Use only a threshold or a range.";

    /// <summary>Checks this rule against a request's image, volume or strip, and makes it that request's rule.</summary>
    internal void ApplyTo(ref LabelRequest request, Holder holder, string parameter)
    {
        if (WhyNot(request.Format, nodes[0].Operation) is { } reason)
        {
            throw new ArgumentException(reason, parameter);
        }

        request.Rule = new RuleData
        {
            Id = id,
            Nodes = (RuleNode*)holder.Pin(nodes),
            Count = nodes.Length,
            Elements = (byte*)holder.Pin(elements),
        };
    }

    private static string? WhyNot(PixelFormat format, RuleOperation test) => format switch
    {
        { Depth: not (PixelFormat.Byte or PixelFormat.UInt16 or PixelFormat.Int16 or PixelFormat.Single) } =>
            $"The image is {format}, but a PixelRule takes CV_8U, CV_16U, CV_16S or CV_32F. Use ConvertTo first.",
        { Channels: > 1 } when test != RuleOperation.InRange =>
            $"The image is {format}, with {format.Channels} channels, but PixelRule.{test} takes one. "
            + "Make it grey with Cv2.CvtColor, or use PixelRule.InRange.",
        { Channels: > 4 } => $"The image has {format.Channels} channels, but PixelRule.InRange takes one to four. "
            + "Pick some with Cv2.MixChannels.",
        _ => null,
    };

    private static PixelRule Comparison(RuleOperation operation, Scalar low, Scalar high)
    {
        var node = new RuleNode { Operation = operation };
        for (int channel = 0; channel < 4; channel++)
        {
            node.Low[channel] = low[channel];
            node.High[channel] = high[channel];
        }

        return new PixelRule([node], []);
    }

    private static string Describe(RuleNode node) => node.Operation switch
    {
        RuleOperation.NonZero => $"{node.Operation}",
        RuleOperation.Above => $"{node.Operation}({Join(node.Low, 1)})",
        RuleOperation.AtMost => $"{node.Operation}({Join(node.High, 1)})",
        RuleOperation.InRange => $"{node.Operation}(({Join(node.Low, 4)}), ({Join(node.High, 4)}))",
        _ => $"{node.Operation}({node.ElementWidth}x{node.ElementHeight}"
            + (node.Iterations == 1 ? ")" : $", {node.Iterations})"),
    };

    private static string Join(double* values, int count) => string.Join(
        ", ", new Span<double>(values, count).ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private PixelRule Then(Mat element, int iterations, ReadOnlySpan<RuleOperation> operations)
    {
        ElementPixels copy = ElementReader.Read(element);
        if (iterations < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(iterations), $"The number of iterations is {iterations}, but cannot be negative. Pass 1 to apply the step once.");
        }

        if (iterations == 0 || copy.IsAnchorAlone)
        {
            return this;
        }

        List<RuleNode> chain = [.. nodes];
        foreach (RuleOperation operation in operations)
        {
            chain.Add(new RuleNode
            {
                Operation = operation,
                Iterations = iterations,
                Element = elements.Length,
                ElementWidth = copy.Width,
                ElementHeight = copy.Height,
            });
        }

        return new PixelRule([.. chain], [.. elements, .. copy.Pixels]);
    }
}

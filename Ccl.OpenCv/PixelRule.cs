using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Rules;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// Says which pixels of an image are foreground: comparisons, combined and cleaned in any order. The answer is
/// OpenCV's, bit for bit, but no image is made on the way. A rule never changes, so one can serve every frame and every
/// thread.
/// </summary>
/// <remarks>
/// The image is CV_8U, CV_16U, CV_16S or CV_32F. It has one channel, or up to four for <see cref="InRange"/>,
/// <see cref="DiffersFrom"/> and <see cref="AfterCvtColor"/>. A rule may be nested 256 deep, and have 4,096 steps.
/// </remarks>
/// <example><c>PixelRule.AboveOtsu.FillHoles().Open(brush)</c></example>
public sealed partial class PixelRule
{
    private readonly RuleTree tree;
    private FlatRule? flat;

    private PixelRule(RuleTree tree) => this.tree = tree;

    private FlatRule Flat => flat ?? Interlocked.CompareExchange(ref flat, new FlatRule(tree), null) ?? flat;

    /// <summary>The pixels of both rules.</summary>
    /// <param name="other">A rule that reads the same image.</param>
    /// <exception cref="ArgumentException">The rule would be nested too deeply.</exception>
    public PixelRule And(PixelRule other) => With(RuleOperation.And, other);

    /// <summary>The pixels of either rule.</summary>
    /// <inheritdoc cref="And"/>
    public PixelRule Or(PixelRule other) => With(RuleOperation.Or, other);

    /// <summary>The pixels that this rule leaves out.</summary>
    /// <exception cref="ArgumentException">The rule would be nested too deeply.</exception>
    public PixelRule Not() => Then(RuleOperation.Not);

    /// <summary>This rule's pixels, where a mask is not 0.</summary>
    /// <param name="mask">
    /// A CV_8UC1 Mat of the image's size. It is not copied: each call reads it as it then is, so keep it alive.
    /// </param>
    /// <exception cref="ArgumentException">The rule would be nested too deeply.</exception>
    /// <exception cref="ObjectDisposedException">The mask has been disposed.</exception>
    public PixelRule Within(Mat mask) =>
        new(new RuleTree(new RuleNode { Operation = RuleOperation.Zone }, tree) { Input = Alive(mask, nameof(mask)) });

    /// <summary>
    /// All of this rule, on the image as <c>Cv2.CvtColor</c> would give it. The image is CV_8UC3 or CV_8UC4.
    /// </summary>
    /// <param name="code">From BGR, RGB, BGRA or RGBA, to GRAY, HSV, HSV_FULL or YCrCb.</param>
    /// <remarks>
    /// The background of a <see cref="DiffersFrom"/> is converted too. The mask of a <see cref="Within"/> is not.
    /// </remarks>
    /// <exception cref="ArgumentException">The code is another, or the rule would be nested too deeply.</exception>
    public PixelRule AfterCvtColor(ColorConversionCodes code)
    {
        (ColourSpace space, bool isRedFirst) = code switch
        {
            ColorConversionCodes.BGR2GRAY or ColorConversionCodes.BGRA2GRAY => (ColourSpace.Grey, false),
            ColorConversionCodes.RGB2GRAY or ColorConversionCodes.RGBA2GRAY => (ColourSpace.Grey, true),
            ColorConversionCodes.BGR2HSV => (ColourSpace.Hsv, false),
            ColorConversionCodes.RGB2HSV => (ColourSpace.Hsv, true),
            ColorConversionCodes.BGR2HSV_FULL => (ColourSpace.HsvFull, false),
            ColorConversionCodes.RGB2HSV_FULL => (ColourSpace.HsvFull, true),
            ColorConversionCodes.BGR2YCrCb => (ColourSpace.YCrCb, false),
            ColorConversionCodes.RGB2YCrCb => (ColourSpace.YCrCb, true),
            _ => throw new ArgumentOutOfRangeException(
                nameof(code),
                $"The code is {code}, but AfterCvtColor converts only from BGR, RGB, BGRA and RGBA, to GRAY, HSV, "
                    + "HSV_FULL and YCrCb. For any other, call Cv2.CvtColor first."),
        };
        var node = new RuleNode { Operation = RuleOperation.Convert, Space = space, IsRedFirst = isRedFirst };
        return new PixelRule(new RuleTree(node, tree) { Code = code });
    }

    /// <summary>Writes this rule's mask of an image, and labels nothing.</summary>
    /// <param name="image">The pixels, or with three dimensions the voxels. A ROI's parent is never read.</param>
    /// <param name="mask">
    /// Receives 255 for the foreground and 0 for the rest, as CV_8UC1. It is reallocated unless it has that size and
    /// type already. It may be the image itself, or a Mat that the rule reads.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The rule cannot take this image. The mask is then left as it was.
    /// </exception>
    public void Apply(Mat image, Mat mask) => RuleMask.Write(this, image, mask);

    /// <summary>The rule as it would be written, such as <c>Above(128).Erode(5x5).Dilate(5x5)</c>.</summary>
    public override string ToString() => tree.ToString();

    internal string? WhyNotOnVolumes() => WhyNot(RuleUse.Volume);

    internal string? WhyNotOnStrips() => WhyNot(RuleUse.Strips);

    /// <summary>Checks this rule against a request's image, and adds it to the request.</summary>
    internal void ApplyTo(ref LabelRequest request, Holder holder, string parameter) =>
        Flat.ApplyTo(ref request, holder, parameter);

    private static Mat Alive(Mat input, string name)
    {
        ArgumentNullException.ThrowIfNull(input, name);
        return input.IsDisposed
            ? throw new ObjectDisposedException(
                name, $"The {name} has been disposed, but a rule reads it on each call.")
            : input;
    }

    private string? WhyNot(RuleUse use) =>
        Flat.WhyNot(use) is { } reason ? $"Foreground cannot be this rule. {reason}" : null;

    private PixelRule Then(RuleOperation operation) => new(new RuleTree(new RuleNode { Operation = operation }, tree));

    private PixelRule With(RuleOperation operation, PixelRule other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new PixelRule(new RuleTree(new RuleNode { Operation = operation }, tree, other.tree));
    }
}

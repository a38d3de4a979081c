using Ccl.Core.Contract;
using Ccl.OpenCv.Rules;
using OpenCvSharp;

namespace Ccl.OpenCv;

public sealed partial class PixelRule
{
    /// <summary>This rule, then an erosion, which shrinks the foreground.</summary>
    /// <param name="element">
    /// The structuring element: a Mat of one channel, anchored at its centre, whose non-zero pixels count. For a volume
    /// it has the size (depth, height, width). The rule keeps a copy.
    /// </param>
    /// <param name="iterations">How many times each erosion or dilation is applied. 0 changes nothing.</param>
    /// <returns>A new rule, which gives what <c>Cv2.MorphologyEx</c> does with its default anchor and border.</returns>
    /// <exception cref="ArgumentException">The element is empty, is all zeros, or has several channels.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="iterations"/> is negative.</exception>
    public PixelRule Erode(Mat element, int iterations = 1) =>
        Then(element, iterations, RuleOperation.Erode);

    /// <summary>This rule, then a dilation, which grows the foreground.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Dilate(Mat element, int iterations = 1) =>
        Then(element, iterations, RuleOperation.Dilate);

    /// <summary>This rule, then an opening (erode, then dilate), which removes specks and thin bridges.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Open(Mat element, int iterations = 1) =>
        Then(element, iterations, RuleOperation.Erode, RuleOperation.Dilate);

    /// <summary>This rule, then a closing (dilate, then erode), which fills pinholes and thin gaps.</summary>
    /// <inheritdoc cref="Erode"/>
    public PixelRule Close(Mat element, int iterations = 1) =>
        Then(element, iterations, RuleOperation.Dilate, RuleOperation.Erode);

    /// <summary>This rule, and the 4-connected regions of its background that do not reach the image's edge.</summary>
    /// <remarks>In a volume they are the 6-connected regions that reach no face.</remarks>
    /// <exception cref="ArgumentException">The rule would be nested too deeply.</exception>
    public PixelRule FillHoles() => Then(RuleOperation.FillHoles);

    /// <summary>The components of this rule that hold a pixel of <paramref name="seeds"/>, as in hysteresis.</summary>
    /// <param name="seeds">A rule that reads the same image.</param>
    /// <param name="connectivity">Which pixels of this rule touch. In a volume, 4 means 6 and 8 means 26.</param>
    /// <exception cref="ArgumentException">
    /// The connectivity is neither, or the rule would be nested too deeply.
    /// </exception>
    public PixelRule Touching(PixelRule seeds, PixelConnectivity connectivity = PixelConnectivity.Connectivity8)
    {
        ArgumentNullException.ThrowIfNull(seeds);
        if (connectivity is not (PixelConnectivity.Connectivity4 or PixelConnectivity.Connectivity8))
        {
            throw new ArgumentOutOfRangeException(
                nameof(connectivity),
                $"The connectivity is {(int)connectivity}, but must be Connectivity4 or Connectivity8.");
        }

        bool diagonal = connectivity == PixelConnectivity.Connectivity8;
        return new(
            new RuleTree(new RuleNode { Operation = RuleOperation.Touching, Diagonal = diagonal }, tree, seeds.tree));
    }

    private PixelRule Then(Mat element, int iterations, params RuleOperation[] operations)
    {
        StructuringElement copy = ElementReader.Read(element);
        if (iterations < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(iterations),
                $"The number of iterations is {iterations}, but cannot be negative. Pass 1 to apply the step once.");
        }

        if (iterations == 0 || (copy.IsAnchorAlone && !copy.IsVolume))
        {
            return this;
        }

        RuleTree chain = tree;
        foreach (RuleOperation operation in operations)
        {
            chain =
                new RuleTree(new RuleNode { Operation = operation, Iterations = iterations }, chain) { Element = copy };
        }

        return new PixelRule(chain);
    }
}

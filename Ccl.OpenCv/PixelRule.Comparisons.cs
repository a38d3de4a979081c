using Ccl.Core.Contract;
using Ccl.OpenCv.Rules;
using OpenCvSharp;

namespace Ccl.OpenCv;

public sealed partial class PixelRule
{
    private const int MaxBlockSize = 999_999;

    /// <summary>The pixels that are not 0, as in a mask. NaN is one of them.</summary>
    public static PixelRule NonZero { get; } = Test(RuleOperation.NonZero);

    /// <summary>The pixels above the level that Otsu's method finds for the image, which is CV_8U or CV_16U.</summary>
    /// <remarks>
    /// As <c>Cv2.Threshold</c> with Otsu and Binary. <see cref="LabelResult.OtsuLevel"/> gives the level.
    /// </remarks>
    public static PixelRule AboveOtsu { get; } = Test(RuleOperation.AboveOtsu);

    /// <summary>
    /// The pixels at or below the level that Otsu's method finds for the image, which is CV_8U or CV_16U.
    /// </summary>
    /// <remarks>As <c>Cv2.Threshold</c> with Otsu and BinaryInv.</remarks>
    public static PixelRule AtMostOtsu { get; } = Test(RuleOperation.AtMostOtsu);

    /// <summary>The pixels greater than <paramref name="level"/>, as <c>Cv2.Compare</c> finds them with GT.</summary>
    /// <param name="level">
    /// The highest value that is background. It may be a fraction, or out of the image's range.
    /// </param>
    public static PixelRule Above(double level) => Test(RuleOperation.Above, level);

    /// <summary>
    /// The pixels no greater than <paramref name="level"/>, as <c>Cv2.Compare</c> finds them with LE.
    /// </summary>
    /// <param name="level">
    /// The highest value that is foreground. It may be a fraction, or out of the image's range.
    /// </param>
    public static PixelRule AtMost(double level) => Test(RuleOperation.AtMost, level);

    /// <summary>
    /// The pixels whose every channel lies within its bounds, as <c>Cv2.InRange</c> finds them. For an image of
    /// integers, that rounds each bound to the nearest 32-bit integer.
    /// </summary>
    /// <param name="low">The lowest value of each channel that is foreground.</param>
    /// <param name="high">The highest value of each channel that is foreground.</param>
    public static unsafe PixelRule InRange(Scalar low, Scalar high)
    {
        var node = new RuleNode { Operation = RuleOperation.InRange };
        for (int channel = 0; channel < RuleNode.MaxChannels; channel++)
        {
            node.Low[channel] = low[channel];
            node.High[channel] = high[channel];
        }

        return new PixelRule(new RuleTree(node));
    }

    /// <summary>
    /// The pixels above the mean of the block round them, less <paramref name="c"/>. The image is CV_8U.
    /// </summary>
    /// <param name="blockSize">The block's side: odd, from 3 to 999,999. It may be larger than the image.</param>
    /// <param name="c">What is taken from the mean. Pass a negative one to find bright things.</param>
    /// <remarks>As <c>Cv2.AdaptiveThreshold</c> with MeanC and Binary, which rounds <paramref name="c"/> up.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The block size is not such a number, or <c>c</c> is NaN.
    /// </exception>
    public static PixelRule AboveLocalMean(int blockSize, double c) =>
        LocalMean(RuleOperation.AboveLocalMean, blockSize, c);

    /// <summary>
    /// The pixels at or below the mean of the block round them, less <paramref name="c"/>. The image is CV_8U.
    /// </summary>
    /// <param name="blockSize">The block's side: odd, from 3 to 999,999. It may be larger than the image.</param>
    /// <param name="c">What is taken from the mean. Pass a positive one to find dark things, such as ink.</param>
    /// <remarks>
    /// As <c>Cv2.AdaptiveThreshold</c> with MeanC and BinaryInv, which rounds <paramref name="c"/> down.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The block size is not such a number, or <c>c</c> is NaN.
    /// </exception>
    public static PixelRule AtMostLocalMean(int blockSize, double c) =>
        LocalMean(RuleOperation.AtMostLocalMean, blockSize, c);

    /// <summary>The pixels whose <c>Cv2.Absdiff</c> from a background is above a level, in any channel.</summary>
    /// <param name="background">
    /// A Mat of the image's size and type. It is not copied: each call reads it as it then is, so keep it alive.
    /// </param>
    /// <param name="level">The largest difference that does not count.</param>
    /// <exception cref="ObjectDisposedException">The background has been disposed.</exception>
    public static PixelRule DiffersFrom(Mat background, double level)
    {
        var node = new RuleNode { Operation = RuleOperation.Difference, Level = level };
        return new PixelRule(new RuleTree(node) { Input = Alive(background, nameof(background)) });
    }

    private static PixelRule Test(RuleOperation operation, double level = 0, int blockSize = 0) =>
        new(new RuleTree(new RuleNode { Operation = operation, Level = level, BlockSize = blockSize }));

    private static PixelRule LocalMean(RuleOperation operation, int blockSize, double c)
    {
        if (blockSize is < 3 or > MaxBlockSize || blockSize % 2 == 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(blockSize),
                $"The block size is {blockSize}, but must be odd, from 3 to {MaxBlockSize}. "
                    + "Take one a few times as wide as what you look for, such as 31.");
        }

        return double.IsNaN(c)
            ? throw new ArgumentOutOfRangeException(nameof(c), "c is NaN. Pass 0 to compare with the mean itself.")
            : Test(operation, c, blockSize);
    }
}

using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Rules;

/// <summary>What a rule is given to work on.</summary>
internal enum RuleUse
{
    Image,
    Volume,
    Strips,
}

/// <summary>Says why a rule cannot take some pixels, and what to do, or gives null.</summary>
internal static class RuleChecks
{
    private const string MakeGrey = "End the rule with AfterCvtColor(ColorConversionCodes.BGR2GRAY)";
    private const string StripCure = "Strips take fixed levels and ranges, with AfterCvtColor, And, Or and Not.";

    public static string? WhyNot(RuleTree step, RuleUse use) => (step.Node.Operation, use) switch
    {
        (RuleOperation.Erode or RuleOperation.Dilate, RuleUse.Strips) =>
            $"{step.Step} is morphology, which needs rows that have not come yet. {StripCure}",
        (RuleOperation.Difference or RuleOperation.Zone, RuleUse.Strips) =>
            $"{step.Name} needs a Mat of the whole image's size, and strips have none. Make each strip's mask with "
                + "PixelRule.Apply and the same rows of that Mat, and push the mask.",
        (RuleOperation.AboveOtsu or RuleOperation.AtMostOtsu or RuleOperation.FillHoles or RuleOperation.Touching
            or RuleOperation.AboveLocalMean or RuleOperation.AtMostLocalMean, RuleUse.Strips) =>
            $"{step.Name} needs rows that have not come yet. {StripCure}",
        (RuleOperation.AboveLocalMean or RuleOperation.AtMostLocalMean, RuleUse.Volume) =>
            $"{step.Name} has a block of two dimensions, so it cannot take a volume. Make each slice's mask with "
                + "PixelRule.Apply, and label those.",
        (RuleOperation.Erode or RuleOperation.Dilate, RuleUse.Volume) when !step.Element!.IsVolume =>
            $"The morphology {step.Step} is two-dimensional, but a volume needs an element of three dimensions: a Mat "
                + "of size (depth, height, width). A depth of 1 works on each slice by itself.",
        (RuleOperation.Erode or RuleOperation.Dilate, RuleUse.Image) when step.Element!.IsVolume =>
            $"The element of {step.Step} has three dimensions, but an image needs one of two. "
                + "Make it with Cv2.GetStructuringElement.",
        _ => null,
    };

    public static string? WhyNot(RuleNode[] nodes, RuleTree[] origins, PixelFormat image)
    {
        if (image.Depth is not (PixelFormat.Byte or PixelFormat.UInt16 or PixelFormat.Int16 or PixelFormat.Single))
        {
            return $"The image is {image}, but a PixelRule takes CV_8U, CV_16U, CV_16S or CV_32F. Use ConvertTo first.";
        }

        for (int i = 0; i < nodes.Length; i++)
        {
            int source = nodes[i].First;
            if (nodes[i].Operation is >= RuleOperation.Convert and < RuleOperation.Not
                && WhyNot(nodes[i].Operation, origins[i], FormatOf(nodes, source, image)) is { } fault)
            {
                bool isConverted = nodes[source].Operation == RuleOperation.Convert;
                return (isConverted ? $"After {origins[source].Step} the image " : "The image ") + fault;
            }
        }

        return null;
    }

    /// <summary>Of the type of a step's background or mask.</summary>
    public static string? WhyNotInput(RuleTree step, PixelFormat format, PixelFormat image)
    {
        if (step.Node.Operation == RuleOperation.Zone)
        {
            return format is { Channels: 1, Depth: MatType.CV_8U or MatType.CV_8S }
                ? null
                : $"is {format}, but must be CV_8UC1. Make such a mask of it with PixelRule.Apply.";
        }

        return format == image
            ? null
            : $"is {format}, but the image is {image}. Give it the image's type with ConvertTo or Cv2.CvtColor; "
                + "AfterCvtColor converts both.";
    }

    private static PixelFormat FormatOf(RuleNode[] nodes, int node, PixelFormat image) => nodes[node].Operation switch
    {
        RuleOperation.Zone => new PixelFormat(PixelFormat.Byte, 1),
        RuleOperation.Convert => new PixelFormat(PixelFormat.Byte, nodes[node].Space == ColourSpace.Grey ? 1 : 3),
        RuleOperation.Difference => FormatOf(nodes, nodes[node].First, image),
        _ => image,
    };

    private static string? WhyNot(RuleOperation operation, RuleTree step, PixelFormat format) => operation switch
    {
        RuleOperation.Convert when format.Depth != PixelFormat.Byte =>
            $"is {format}, but PixelRule.{step.Step} takes CV_8U. Convert it with Cv2.CvtColor first.",
        RuleOperation.Convert when format.Channels is not (3 or 4) =>
            $"is {format}, but PixelRule.{step.Step} takes three or four channels. If it is grey, leave that step out.",
        RuleOperation.Convert => null,
        RuleOperation.InRange or RuleOperation.Difference or RuleOperation.AnyAbove =>
            format.Channels <= RuleNode.MaxChannels ? null
                : $"has {format.Channels} channels, but PixelRule.{step.Name} takes one to four. "
                    + "Pick some with Cv2.MixChannels.",
        _ when format.Channels > 1 =>
            $"is {format}, with {format.Channels} channels, but PixelRule.{step.Name} takes one. "
                + (format is { Depth: PixelFormat.Byte, Channels: 3 or 4 } ? $"{MakeGrey}, make" : "Make")
                + " it grey with Cv2.CvtColor, or use PixelRule.InRange.",
        RuleOperation.AboveOtsu or RuleOperation.AtMostOtsu
            when format.Depth is not (PixelFormat.Byte or PixelFormat.UInt16) =>
            $"is {format}, but PixelRule.{step.Name} takes CV_8U or CV_16U. Scale it to one with ConvertTo.",
        RuleOperation.AboveLocalMean or RuleOperation.AtMostLocalMean when format.Depth != PixelFormat.Byte =>
            $"is {format}, but PixelRule.{step.Name} takes CV_8U. Scale it to that with ConvertTo.",
        _ => null,
    };
}

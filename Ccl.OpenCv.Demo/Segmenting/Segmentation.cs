using Ccl.Files.Pictures;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>
/// What the library is given to label: a mask, or numbered values. Making one tells the user of any doubt.
/// </summary>
internal sealed class Segmentation : IDisposable
{
    private Segmentation(Mat image, string method, ValueMap? values = null) =>
        (Image, Method, Values) = (image, method, values);

    public Mat Image { get; }

    /// <summary>How it was made, for the report.</summary>
    public string Method { get; }

    /// <summary>Null for a mask.</summary>
    public ValueMap? Values { get; }

    public static Segmentation ByThreshold(string path, Picture picture, Threshold threshold, int depth = 1)
    {
        var mask = new Mat();
        ThresholdChoice choice = threshold.Apply(picture, mask, depth);
        Terminal.Note(path, Advice.OnThreshold(picture, threshold, choice, mask));
        return new Segmentation(mask, choice.Method);
    }

    public static Segmentation ByValue(string path, Picture picture, string? background)
    {
        var map = new ValueMap(picture, background);
        Terminal.Note(path, Advice.OnValues(picture, map, isBackgroundGiven: background is not null));
        string kind = picture.Stored.Palette is not null ? "palette indices"
            : picture.Stored.Samples.Channels() > 1 ? "colours"
            : "values";
        string leftOut = background is null ? "" : $", background {background}";
        return new Segmentation(map.Numbers, $"equal {kind} joined{leftOut}", map);
    }

    public void Dispose()
    {
        Image.Dispose();
        Values?.Dispose();
    }
}

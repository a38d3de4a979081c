using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// What an image holds under one component, channel by channel. Channels that the image lacks are 0.
/// A NaN among the pixels makes all four values of its channel NaN.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.PixelStatisticsJson))]
#endif
public readonly struct PixelStatistics
{
    /// <summary>The least value.</summary>
    public Scalar Min { get; internal init; }

    /// <summary>The greatest value.</summary>
    public Scalar Max { get; internal init; }

    /// <summary>The mean value.</summary>
    public Scalar Mean { get; internal init; }

    /// <summary>
    /// The standard deviation, with the number of pixels as the divisor, as in <c>Cv2.MeanStdDev</c>.
    /// </summary>
    public Scalar StdDev { get; internal init; }
}

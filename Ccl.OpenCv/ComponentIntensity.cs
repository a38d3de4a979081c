using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>What <see cref="LabelOptions.IntensityImage"/> holds under a component.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.ComponentIntensityJson))]
#endif
public readonly struct ComponentIntensity
{
    internal ComponentIntensity(in IntensitySums sums, int area)
    {
        Min = sums.Min;
        Max = sums.Max;
        Mean = (double)sums.Total / area;
        WeightedCentroid = new Point2d((double)sums.WeightedX / sums.Total, (double)sums.WeightedY / sums.Total);
    }

    /// <summary>The darkest pixel's value.</summary>
    public int Min { get; }

    /// <summary>The brightest pixel's value.</summary>
    public int Max { get; }

    /// <summary>The mean value.</summary>
    public double Mean { get; }

    /// <summary>The centroid with each pixel weighted by its value; NaN if all of them are 0.</summary>
    public Point2d WeightedCentroid { get; }
}

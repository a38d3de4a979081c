using Ccl.Core.Contract;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>One connected component. It is a copy, and stays valid after its result is refilled or disposed.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(Json.ComponentJson))]
#endif
public readonly struct Component
{
    private readonly int? value;
    private readonly ComponentShape? shape;
    private readonly ComponentIntensity? intensity;
    private readonly ComponentOutline? outline;

    /// <summary>Copies the component with label <paramref name="index"/> + 1.</summary>
    internal Component(Tables tables, int index)
    {
        Label = index + 1;
        ReadOnlySpan<int> stats = tables.StatsOf(Label);
        Box = new Rect(stats[0], stats[1], stats[2], stats[3]);
        Area = stats[4];
        Centroid = tables.CentroidOf(Label);
        if (tables.Measured == MeasureKinds.None)
        {
            return;
        }

        value = tables.RowOf<int>(MeasureKinds.Value, index);
        shape = tables.RowOf<ShapeSums>(MeasureKinds.Shape, index) is { } moments ? new(moments, Area) : null;
        intensity = tables.RowOf<IntensitySums>(MeasureKinds.Intensity, index) is { } grey ? new(grey, Area) : null;
        outline = tables.RowOf<OutlineRow>(MeasureKinds.Outline, index) is { } row ? new(row) : null;
    }

    /// <summary>Its value in the label image, and its row in the stats: 1 or more.</summary>
    public int Label { get; }

    /// <summary>The smallest upright rectangle that holds it.</summary>
    public Rect Box { get; }

    /// <summary>Its number of pixels.</summary>
    public int Area { get; }

    /// <summary>The mean of its pixels' coordinates.</summary>
    public Point2d Centroid { get; }

    /// <summary>The value that its pixels have in a multi-valued image.</summary>
    /// <exception cref="InvalidOperationException"><see cref="LabelOptions.MultiValued"/> was not set.</exception>
    public int Value => value ?? throw NotComputed(nameof(Value), nameof(LabelOptions.MultiValued));

    /// <summary>Its moments, orientation and axis lengths.</summary>
    /// <exception cref="InvalidOperationException"><see cref="LabelOptions.MeasureShape"/> was not set.</exception>
    public ComponentShape Shape => shape ?? throw NotComputed(nameof(Shape), nameof(LabelOptions.MeasureShape));

    /// <summary>Its range, mean and weighted centroid in the grey image.</summary>
    /// <exception cref="InvalidOperationException"><see cref="LabelOptions.IntensityImage"/> was not set.</exception>
    public ComponentIntensity Intensity =>
        intensity ?? throw NotComputed(nameof(Intensity), nameof(LabelOptions.IntensityImage));

    /// <summary>The length, hull and rotated box of its outer contour, and its number of holes.</summary>
    /// <exception cref="InvalidOperationException"><see cref="LabelOptions.MeasureOutline"/> was not set.</exception>
    public ComponentOutline Outline =>
        outline ?? throw NotComputed(nameof(Outline), nameof(LabelOptions.MeasureOutline));

    internal int? MeasuredValue => value;

    internal ComponentShape? MeasuredShape => shape;

    internal ComponentIntensity? MeasuredIntensity => intensity;

    internal ComponentOutline? MeasuredOutline => outline;

    /// <summary>The label, area and box.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"#{Label}: area {Area}, {Box.Width}x{Box.Height} at ({Box.X}, {Box.Y})");

    private static InvalidOperationException NotComputed(string member, string option) =>
        new($"{member} was not computed. Set {nameof(LabelOptions)}.{option} in the call that labels the image.");
}

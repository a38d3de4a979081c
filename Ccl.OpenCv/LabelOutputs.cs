namespace Ccl.OpenCv;

/// <summary>What a call computes. Leaving out the label image saves the most time.</summary>
[Flags]
public enum LabelOutputs
{
    /// <summary>Only <see cref="LabelResult.Count"/>.</summary>
    None = 0,

    /// <summary><see cref="LabelResult.Labels"/>.</summary>
    Labels = 1,

    /// <summary>
    /// <see cref="LabelResult.Stats"/>, <see cref="LabelResult.Centroids"/> and <see cref="LabelResult.Components"/>.
    /// </summary>
    Stats = 2,

    /// <summary><see cref="LabelResult.Mask"/>.</summary>
    Mask = 4,

    /// <summary>
    /// Each component's runs, for <see cref="LabelResult.RunsOf"/>, <see cref="LabelResult.MaskOf"/>,
    /// <see cref="LabelResult.ContourOf"/> and <see cref="LabelResult.MeasurePixels"/>.
    /// </summary>
    Regions = 8,
}

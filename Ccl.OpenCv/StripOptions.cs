using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>What a <see cref="StripLabeler"/> labels and reports.</summary>
public sealed record StripOptions
{
    /// <summary>Whether diagonal neighbours touch. The default is 8-connectivity, where they do.</summary>
    public PixelConnectivity Connectivity { get; init; } = PixelConnectivity.Connectivity8;

    /// <summary>
    /// A threshold or a range, without morphology, that says which pixels are foreground. The default, null, is for a
    /// mask.
    /// </summary>
    public PixelRule? Foreground { get; init; }

    /// <summary>Drops components of fewer pixels than this.</summary>
    public long MinArea { get; init; }

    /// <summary>Drops components of more pixels than this.</summary>
    public long MaxArea { get; init; } = long.MaxValue;
}

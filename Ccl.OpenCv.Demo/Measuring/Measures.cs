namespace Ccl.OpenCv.Demo.Measuring;

/// <summary>The groups of columns that <c>--measure</c> adds.</summary>
[Flags]
internal enum Measures
{
    None = 0,
    Shape = 1,
    Outline = 2,
    Intensity = 4,
    Physical = 8,
}

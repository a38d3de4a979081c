namespace Ccl.OpenCv.Demo.Scene;

internal enum HairStyle
{
    Short,
    Long,
    Curls,
    Bun,
}

/// <summary>
/// Where someone stands and how they look. <paramref name="Phase"/> keeps them out of step with the others.
/// </summary>
internal sealed record Person(
    double X, double HeadY, Scalar Skin, Scalar Hair, Scalar Top, HairStyle HairStyle, double Phase);

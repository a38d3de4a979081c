namespace Ccl.OpenCv.Demo.Skin;

/// <summary>The least and the greatest value of each channel.</summary>
internal readonly record struct ColourRange(Scalar Low, Scalar High);

using Ccl.OpenCv.Benchmarks.Inputs;
using CsCheck;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>A random image, in a form that a failed test can print.</summary>
internal sealed record MaskRecipe(int Width, int Height, double Density, int Grain, int Seed)
{
    public static Gen<MaskRecipe> Any { get; } = Gen.Select(
        Gen.OneOf(Gen.Int[1, 17], Gen.Int[1, 140], Gen.Int[1, 140]),
        Gen.Int[1, 50],
        Gen.Double[0.2, 0.9],
        Gen.OneOf(1, 2, 5),
        Gen.Int[0, 1 << 30],
        (width, height, density, grain, seed) => new MaskRecipe(width, height, density, grain, seed));

    public Mat Make() => Patterns.Noise(Width, Height, Density, Grain, Seed);

    /// <summary>Values from 0 to 3, in patches that touch.</summary>
    public Mat MakeClasses()
    {
        using Mat low = Make(), high = Patterns.Noise(Width, Height, 0.3, 3 * Grain, Seed + 1);
        var classes = new Mat();
        Cv2.AddWeighted(low, 1 / 255.0, high, 2 / 255.0, 0, classes);
        return classes;
    }
}

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>Takes the library's type's place in the oracle, which fills one in through internal setters.</summary>
internal sealed record ComponentOutline(
    double Perimeter = 0, double Area = 0, double ConvexArea = 0, double MinFeret = 0, double MaxFeret = 0,
    int HoleCount = 0, RotatedRect MinAreaRect = default)
{
    public static implicit operator ComponentOutline(OpenCv.ComponentOutline real) => new(
        real.Perimeter, real.Area, real.ConvexArea, real.MinFeret, real.MaxFeret, real.HoleCount, real.MinAreaRect);
}

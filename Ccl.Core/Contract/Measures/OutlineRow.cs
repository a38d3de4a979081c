namespace Ccl.Core.Contract;

/// <summary>The measures of a component's outer contour.</summary>
internal struct OutlineRow
{
    public double Perimeter;
    public double Area;
    public double ConvexArea;
    public double MinFeret;
    public double MaxFeret;
    public RotatedBox MinAreaRect;
    public int HoleCount;
}

/// <summary>As OpenCV's rotated rectangle.</summary>
internal readonly record struct RotatedBox(Float2 Centre, Float2 Size, float Angle);

internal readonly record struct Float2(float X, float Y);

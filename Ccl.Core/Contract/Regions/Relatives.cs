namespace Ccl.Core.Contract;

/// <summary>A row of OpenCV's hierarchy: the places of a contour's relatives, or <see cref="None"/>.</summary>
internal record struct Relatives(int Next, int Previous, int FirstChild, int Parent)
{
    public const int None = -1;
}

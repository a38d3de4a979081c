namespace Ccl.Core.Labeling.Gpu.Layout;

/// <summary>
/// The square of the distance to the farthest neighbour that touches. In an image, all but the first mean
/// 8-connectivity.
/// </summary>
internal static class Reach
{
    public const int Faces = 1, Edges = 2, Corners = 3;
}

namespace Ccl.Core.Labeling.Gpu.Layout;

/// <summary>A one-dimensional dispatch, folded into rows because one dimension holds only 65,535 groups.</summary>
internal static class Linear
{
    public const int GroupSize = 128;
    public const int RowThreads = 1024 * GroupSize;

    public static int Index(int x, int y) => (y * RowThreads) + x;
}

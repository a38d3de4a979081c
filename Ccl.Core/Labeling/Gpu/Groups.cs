using Ccl.Core.Labeling.Gpu.Layout;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>The number of thread groups in a dispatch.</summary>
internal readonly record struct Groups(int X, int Y)
{
    /// <summary>The most that either API allows along one dimension.</summary>
    public const int MaxPerDimension = 65_535;

    /// <summary>
    /// Enough groups of <see cref="Linear.GroupSize"/> threads to give one to each of <paramref name="count"/> items.
    /// </summary>
    public static Groups ForItems(int count)
    {
        int groups = Math.Max(1, Cover(count, Linear.GroupSize)), groupsPerRow = Linear.RowThreads / Linear.GroupSize;
        return new Groups(Math.Min(groups, groupsPerRow), Cover(groups, groupsPerRow));
    }

    public static Groups ForTiles(int width, int height, int tileWidth, int tileHeight) =>
        new(Cover(width, tileWidth), Cover(height, tileHeight));

    public static int Cover(int length, int step) => (int)(((long)length + step - 1) / step);
}

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Numbers the nodes of the forest so that a component's smallest node is the pixel that OpenCV orders it by.
/// With <c>rowShift</c> 1 the rows interleave in pairs, which is the order of its 2x2 blocks.
/// With <c>columnShift</c> 1 two columns share a node, which suits runs: no two start side by side.
/// </summary>
internal static class Nodes
{
    public static int At(int x, int y, int rowWords, int columnShift, int rowShift) =>
        (((((y >> rowShift) * rowWords * 32) + x) >> columnShift) << rowShift) + (y & rowShift);

    /// <summary>The image's number for a node of the tile whose corner is at (left, top).</summary>
    public static int FromTile(int node, int tileWords, int left, int top, int rowWords, int columnShift, int rowShift)
    {
        uint place = (uint)((node >> rowShift) << columnShift);
        int x = (int)(place % (uint)(tileWords * 32));
        int y = ((int)(place / (uint)(tileWords * 32)) << rowShift) + (node & rowShift);
        return At(left + x, top + y, rowWords, columnShift, rowShift);
    }
}

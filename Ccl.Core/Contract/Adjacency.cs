namespace Ccl.Core.Contract;

/// <summary>Which pixels touch, and the order in which components are numbered.</summary>
internal enum Adjacency
{
    /// <summary>4-connected, in raster order of the first pixel.</summary>
    Four,

    /// <summary>8-connected, in raster order of the first pixel.</summary>
    Eight,

    /// <summary>8-connected, in raster order of the first 2x2 block: OpenCV's default.</summary>
    EightByBlocks,
}

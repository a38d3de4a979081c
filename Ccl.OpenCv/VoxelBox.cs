namespace Ccl.OpenCv;

/// <summary>An upright box of voxels.</summary>
/// <param name="X">Its first column.</param>
/// <param name="Y">Its first row.</param>
/// <param name="Z">Its first slice.</param>
/// <param name="Width">Its number of columns.</param>
/// <param name="Height">Its number of rows.</param>
/// <param name="Depth">Its number of slices.</param>
public readonly record struct VoxelBox(int X, int Y, int Z, int Width, int Height, int Depth);

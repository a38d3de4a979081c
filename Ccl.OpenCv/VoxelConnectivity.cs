namespace Ccl.OpenCv;

/// <summary>Which voxels touch. Each value is the number of neighbours that a voxel has.</summary>
public enum VoxelConnectivity
{
    /// <summary>Those that share a face.</summary>
    Connectivity6 = 6,

    /// <summary>Those that share a face or an edge.</summary>
    Connectivity18 = 18,

    /// <summary>Those that share a face, an edge or a corner.</summary>
    Connectivity26 = 26,
}

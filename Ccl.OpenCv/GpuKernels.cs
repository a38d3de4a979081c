namespace Ccl.OpenCv;

/// <summary>Which shaders merge a binary mask on a GPU. Both give the same answer.</summary>
public enum GpuKernels
{
    /// <summary>A thread for every 32 pixels, working on bit-packed runs. The default.</summary>
    Runs = 0,

    /// <summary>
    /// The kernels of Chen et al., with a thread for every pixel. Multi-valued images always use these.
    /// </summary>
    Paper = 1,
}

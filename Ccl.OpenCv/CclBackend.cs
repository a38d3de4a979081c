namespace Ccl.OpenCv;

/// <summary>A way of running the labeler. Every one gives the same answer.</summary>
public enum CclBackend
{
    /// <summary>
    /// What the <c>CCL_BACKEND</c> environment variable names; without it, a hardware DirectX 12 adapter,
    /// else a hardware Vulkan one, else the CPU. A device that fails is passed over, and an image too small to pay
    /// for the trip to a GPU stays on the CPU.
    /// </summary>
    Auto = 0,

    /// <summary>DirectX 12 compute shaders, on Windows. Uses the WARP software adapter if there is no other.</summary>
    DirectX = 1,

    /// <summary>The same shaders on Vulkan. Uses a software driver if there is no other.</summary>
    Vulkan = 2,

    /// <summary>The vectorised, multi-threaded CPU labeler.</summary>
    Cpu = 3,

    /// <summary>
    /// Times the hardware GPUs and the CPU on your own frames, for each size and kind of call, and settles on the
    /// winner.
    /// </summary>
    Fastest = 4,
}

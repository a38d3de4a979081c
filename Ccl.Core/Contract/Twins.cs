namespace Ccl.Core.Contract;

// These have the names, values and layouts of the binding's public types, which the engine cannot reference.
internal enum CclBackend
{
    Auto,
    DirectX,
    Vulkan,
    Cpu,
    Fastest,
}

internal enum GpuKernels
{
    Runs,
    Paper,
}

internal enum VoxelConnectivity
{
    Connectivity6 = 6,
    Connectivity18 = 18,
    Connectivity26 = 26,
}

internal readonly record struct PixelRun(int Y, int X, int Length);

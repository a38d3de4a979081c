namespace Ccl.Core.Pipeline.Devices;

/// <summary>
/// Tells, without loading any driver, whether a Linux machine can have a GPU. Loading a software one takes longer than
/// a first call.
/// </summary>
internal static class GpuNodes
{
    // Mesa and AMD, NVIDIA, Jetson, WSL, Mali, Adreno and Vivante.
    private static readonly string[] Paths =
    [
        "/dev/dri", "/dev/nvidiactl", "/dev/nvhost-gpu", "/dev/nvgpu", "/dev/dxg", "/dev/mali0", "/dev/mali",
        "/dev/kgsl-3d0", "/dev/galcore",
    ];

    public static bool MayExist() => !OperatingSystem.IsLinux() || Array.Exists(Paths, Path.Exists);
}

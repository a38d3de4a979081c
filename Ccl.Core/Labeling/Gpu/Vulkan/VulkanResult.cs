using System.Runtime.CompilerServices;
using Silk.NET.Vulkan;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

internal static class VulkanResult
{
    /// <exception cref="GpuFaultException">The call did not succeed.</exception>
    public static void Check(this Result result, [CallerArgumentExpression(nameof(result))] string call = "")
    {
        if (result != Result.Success)
        {
            string detail = $"vk{call.Split('.', '(')[1]} returned {result}.";
            throw result switch
            {
                Result.ErrorOutOfDeviceMemory or Result.ErrorOutOfHostMemory or Result.ErrorMemoryMapFailed =>
                    new GpuFaultException(GpuFault.OutOfMemory, $"ran out of memory: {detail}"),
                Result.ErrorDeviceLost => new GpuFaultException(GpuFault.Lost, $"stopped working: {detail}"),
                _ => new GpuFaultException(GpuFault.Refused, $"stopped working: {detail}"),
            };
        }
    }
}

using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests;

/// <summary>
/// Keeps each Vulkan device open from the first test to the last, so that its kernels are compiled once.
/// </summary>
[SetUpFixture]
public sealed class SharedVulkanDevice
{
    private readonly List<IGpuDevice> leases = [];

    [OneTimeSetUp]
    public void Open()
    {
        foreach (CclDevice device in ValidatedVulkan.Devices)
        {
            try
            {
                leases.Add(device.Open());
            }
            catch (GpuFaultException)
            {
                // That device's own tests will fail, and say why. The rest need not.
            }
        }
    }

    [OneTimeTearDown]
    public void CloseAndCheckForLeaks()
    {
        leases.ForEach(lease => lease.Dispose());
        Assert.That(ValidatedVulkan.TakeMessages(), Is.Empty);
    }
}

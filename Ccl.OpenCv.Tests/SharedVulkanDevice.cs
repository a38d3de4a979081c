using Ccl.OpenCv.Gpu;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests;

/// <summary>Keeps each Vulkan device open from the first test to the last, so that its kernels are compiled once.</summary>
[SetUpFixture]
public sealed class SharedVulkanDevice
{
    private List<IGpuDevice> leases;

    [OneTimeSetUp]
    public void Open() => leases = [.. ValidatedVulkan.Devices.Select(device => device.Open())];

    [OneTimeTearDown]
    public void CloseAndCheckForLeaks()
    {
        leases.ForEach(lease => lease.Dispose());
        Assert.That(ValidatedVulkan.TakeMessages(), Is.Empty);
    }
}

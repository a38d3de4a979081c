using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Gpu.Vulkan;

/// <summary>What the library says to a Vulkan driver.</summary>
public sealed class DriverTests
{
    [Test]
    public void NoAllocationPassesTheDriversLimit()
    {
        var driver = new AlteredDriver { MaxAllocationBytes = 1 << 20 };
        CclDevice device = driver.FirstDevice();
        using var labeler = new ComponentLabeler(device);
        AssertAnswers(labeler, device, side: 64);
        Assert.That(AssertAnswers(labeler, CclDevice.All[^1], side: 3000), Does.Contain("the limit is 1048576"));
        Assert.That(driver.LargestAllocation, Is.InRange(1, 1 << 20));
    }

    [Test]
    public void ThePortabilitySubsetIsEnabledWhereItIsListed([Values] bool isListed)
    {
        var driver = new AlteredDriver { IsPortabilitySubset = isListed };
        CclDevice device = driver.FirstDevice();
        using var labeler = new ComponentLabeler(device);
        AssertAnswers(labeler, device);
        Assert.That(
            driver.EnabledExtensions, Is.EqualTo(Enumerable.Repeat("VK_KHR_portability_subset", isListed ? 1 : 0)));
    }

    [Test]
    public void ShadersAreKeptInsideTheirBuffers()
    {
        var driver = new AlteredDriver();
        driver.FirstDevice().Open().Dispose();
        Assert.That(driver.IsRobust);
    }

    [Test]
    public void AFrameIsOneSubmission()
    {
        var driver = new AlteredDriver();
        CclDevice device = driver.FirstDevice();
        using var labeler = new ComponentLabeler(device);
        AssertAnswers(labeler, device);
        int before = driver.Submissions;
        AssertAnswers(labeler, device);
        Assert.That(driver.Submissions - before, Is.EqualTo(1));
    }

    [Test]
    public void LabelersShareOneDeviceAndAllRecoverFromItsLoss()
    {
        var driver = new AlteredDriver();
        CclDevice device = driver.FirstDevice();
        using ComponentLabeler busy = new(device), idle = new(device);
        AssertAnswers(busy, device);
        AssertAnswers(idle, device);
        Assert.That(driver.Devices, Is.EqualTo(1));

        driver.LosesNextSubmission = true;
        foreach (ComponentLabeler labeler in new[] { busy, idle })
        {
            Assert.That(
                () => AssertAnswers(labeler, device),
                Throws.TypeOf<CclDeviceException>().With.Message.Contains("ErrorDeviceLost"));
            AssertAnswers(labeler, device);
        }

        Assert.That(driver.Devices, Is.EqualTo(2));
    }

    private static string AssertAnswers(ComponentLabeler labeler, CclDevice device, int side = 100)
    {
        using Mat mask = Patterns.Noise(side, side, 0.5);
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = labeler.Label(mask);
        Assert.That(result.Device, Is.SameAs(device), result.FallbackReason);
        result.AssertMatches(expected);
        return result.FallbackReason;
    }
}

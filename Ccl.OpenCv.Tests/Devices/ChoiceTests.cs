using Ccl.Core.Labeling.Gpu.Vulkan;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Devices;

public sealed class ChoiceTests
{
    [TestCase(true, true, CclBackend.Auto, null, CclBackend.DirectX)]
    [TestCase(false, true, CclBackend.Auto, "auto", CclBackend.Vulkan)]
    [TestCase(false, false, CclBackend.Auto, "", CclBackend.Cpu)]
    [TestCase(false, false, CclBackend.Auto, "directx", CclBackend.DirectX)]
    [TestCase(true, false, CclBackend.Auto, " Vulkan ", CclBackend.Vulkan)]
    [TestCase(true, true, CclBackend.Auto, "CPU", CclBackend.Cpu)]
    [TestCase(true, false, CclBackend.Vulkan, "cpu", CclBackend.Vulkan)]
    public void HardwareComesFirstAndSoftwareOnlyByName(
        bool isDirectXHardware, bool isVulkanHardware, CclBackend named, string? variable, CclBackend expected)
    {
        var catalog = new DeviceCatalog(
            () => One(CclBackend.DirectX, isDirectXHardware), () => One(CclBackend.Vulkan, isVulkanHardware));
        using var labeler = Inside.Labeler(catalog.Choose((Core.Contract.CclBackend)named, variable));
        Assert.That(labeler.Device.Backend, Is.EqualTo(expected));

        static DeviceSearch One(CclBackend backend, bool isHardware) =>
            new([Inside.NewDevice(backend, "Unopened", isHardware, () => throw new InvalidOperationException()).Inner]);
    }

    [Test]
    public void AMissingLoaderOrABrokenSearchLeavesTheCpuAndSaysWhy()
    {
        var catalog = new DeviceCatalog(() => throw new DllNotFoundException("no d3d12"),
            () => DeviceSearch.Of(
                Core.Contract.CclBackend.Vulkan, VulkanAdapters.Find(loaderNames: ["no-such-vulkan-loader"])));
        using var labeler = Inside.Labeler(catalog.Choose(Core.Contract.CclBackend.Auto, null));
        Assert.That(labeler.Device.Backend, Is.EqualTo(CclBackend.Cpu));
        Assert.That(
            () => catalog.Choose(Core.Contract.CclBackend.Vulkan, null),
            Throws.TypeOf<Core.Contract.DeviceException>().With.Message.Contains("libvulkan1"));
        Assert.That(
            () => catalog.Choose(Core.Contract.CclBackend.Auto, "directx"),
            Throws.TypeOf<Core.Contract.DeviceException>().With.Message.Contains("CCL_BACKEND"));
        Assert.That(catalog.Search(Core.Contract.CclBackend.DirectX).WhyEmpty, Does.Contain("no d3d12"));
    }

    [Test]
    public void AMachineThatCannotHaveAGpuLoadsNoDriverUnlessOneIsNamed(
        [Values(CclBackend.Auto, CclBackend.Fastest)] CclBackend backend)
    {
        int searches = 0;
        var catalog = new DeviceCatalog(Search, Search, mayHaveGpu: () => false);
        using var labeler = Inside.Labeler(catalog.Choose((Core.Contract.CclBackend)backend, null));
        Assert.That((labeler.Device, searches), Is.EqualTo((Inside.Cpu, 0)));
        Assert.That(
            () => catalog.Choose(Core.Contract.CclBackend.Vulkan, null),
            Throws.TypeOf<Core.Contract.DeviceException>().With.Message.Contains("Search 1"));

        DeviceSearch Search() => DeviceSearch.Nothing($"Search {++searches} found nothing.");
    }

    [Test]
    public void AMisspeltVariableIsRefused() =>
        Assert.That(() => DeviceCatalog.Machine.Choose(Core.Contract.CclBackend.Auto, "cuda"),
            Throws.TypeOf<Core.Contract.DeviceException>().With.Message.Contains("'cuda'"));

    [Test]
    public void TheBackEndsThatCiNeedsAreHere()
    {
        Assume.That(Repository.RequiresVulkan || Repository.RequiresDirectX, "Outside CI a missing GPU is no failure.");
        CclBackend backend = Repository.RequiresVulkan ? CclBackend.Vulkan : CclBackend.DirectX;
        Assert.That(
            Target.Gpus.Select(target => target.Device.Backend),
            Does.Contain(backend),
            CclDevice.WhyUnavailable(backend));
        Assert.That(CclDevice.All.Select(device => device.Backend), Does.Contain(backend).And.Contain(CclBackend.Cpu));
    }
}

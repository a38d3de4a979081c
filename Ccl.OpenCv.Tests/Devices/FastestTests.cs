using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Devices;

/// <summary>On a clock where every call takes 10 ticks, and a GPU's submission adds or takes away some more.</summary>
public sealed class FastestTests
{
    private Sabotage sabotage;
    private SteppingTime time;
    private CclDevice gpu;
    private ComponentLabeler labeler;
    private int gpuExcess;

    [SetUp]
    public void Prepare()
    {
        time = new SteppingTime();
        sabotage = new Sabotage { OnSubmit = () => time.Now += gpuExcess };
        gpu = DeviceDecorator.Wrap(Target.AnyGpu, inner => new SabotagedDevice(inner, sabotage), isHardware: true);
        var software = Inside.NewDevice(
            CclBackend.DirectX, "Software", isHardware: false, () => throw new InvalidOperationException());
        var catalog = new DeviceCatalog(() => new DeviceSearch([software.Inner]), () => new DeviceSearch([gpu.Inner]));
        labeler = Inside.Labeler(catalog.Choose(Core.Contract.CclBackend.Auto, " Fastest"), time: time);
    }

    [TearDown]
    public void Close() => labeler.Dispose();

    [Test]
    public void AClearlySlowerDeviceGetsAFewOfTheFirstThousandFrames([Values] bool isGpuSlower)
    {
        gpuExcess = isGpuSlower ? 20 : -5;
        List<CclDevice> devices = Run(1000, side: 16);
        CclDevice winner = isGpuSlower ? Inside.Cpu : gpu;
        Assert.That(devices.Count(device => device != winner), Is.InRange(1, 10));
        Assert.That((devices[^1], labeler.Device), Is.EqualTo((winner, winner)));
    }

    [Test]
    public void EachSizeAndKindHasItsOwnWinner()
    {
        var statsOnly = new LabelOptions { Outputs = LabelOutputs.Stats };
        gpuExcess = 20;
        Run(8, side: 16);
        gpuExcess = -5;
        Run(8, side: 64);
        Run(8, side: 16, statsOnly);
        Assert.That(
            new[] { Run(1, side: 16)[0], Run(1, side: 64)[0], Run(1, side: 65)[0], Run(1, side: 16, statsOnly)[0] },
            Is.EqualTo(new[] { Inside.Cpu, gpu, gpu, gpu }));
    }

    [Test]
    public void ASlowFirstFrameIsNotHeldAgainstADevice()
    {
        gpuExcess = 1000;
        Assert.That(Run(2, side: 16), Does.Contain(gpu));
        gpuExcess = -5;
        Assert.That(Run(10, side: 16)[^1], Is.SameAs(gpu));
    }

    [Test]
    public void ADeviceThatBecomesFasterWinsALaterRound()
    {
        gpuExcess = 20;
        Assert.That(Run(500, side: 16)[^1], Is.SameAs(Inside.Cpu));
        gpuExcess = -5;
        Assert.That(Run(30, side: 16)[^1], Is.SameAs(gpu));
    }

    [Test]
    public void AWinnerThatFailsIsPassedOver()
    {
        gpuExcess = -5;
        Run(10, side: 16);
        sabotage.LoseAt = sabotage.Submissions + 1;
        using Mat mask = Patterns.Noise(16, 16, 0.5);
        using LabelResult result = labeler.Label(mask);
        Assert.That((result.Device, result.FallbackReason), Is.EqualTo((Inside.Cpu, $"{gpu} was unplugged.")));
        Assert.That(Run(5, side: 16), Is.All.SameAs(Inside.Cpu));
    }

    private List<CclDevice> Run(int frames, int side, LabelOptions options = null)
    {
        using Mat mask = Patterns.Noise(side, side, 0.5);
        using Answer expected = Oracle.OpenCv(mask);
        using var result = new LabelResult();
        List<CclDevice> devices = [];
        for (int frame = 0; frame < frames; frame++)
        {
            devices.Add(labeler.Label(mask, options, result).Device);
            Assert.That((result.Count, result.FallbackReason), Is.EqualTo((expected.Count, (string)null)));
        }

        return devices;
    }

    private sealed class SteppingTime : TimeProvider
    {
        public long Now { get; set; }

        public override long GetTimestamp() => Now += 10;
    }
}

using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Devices;

/// <summary>One adapter that both graphics APIs list, as on Windows.</summary>
public sealed class AdapterHealthTests
{
    private static long lastLuid = long.MinValue;

    private Sabotage directXPlan, vulkanPlan;
    private CclDevice directX, vulkan;
    private ManualTime time;
    private Mat mask;

    [SetUp]
    public void Prepare()
    {
        (directXPlan, vulkanPlan, time, mask) = (new(), new(), new(), Patterns.Noise(400, 300, 0.4, grain: 16));
        directX = List(Core.Contract.CclBackend.DirectX, directXPlan, ++lastLuid);
        vulkan = List(Core.Contract.CclBackend.Vulkan, vulkanPlan, lastLuid);
    }

    [TearDown]
    public void CheckEveryDeviceWasClosed()
    {
        mask.Dispose();
        time.Dispose();
        Assert.That((directXPlan.Closed, vulkanPlan.Closed), Is.EqualTo((directXPlan.Opened, vulkanPlan.Opened)));
    }

    [Test]
    public void AfterAHangNoLabelerChoosesTheAdapterThroughEitherApi()
    {
        using ComponentLabeler first = Automatic(), idle = Automatic();
        Label(idle, directX);
        FailNext(directXPlan, GpuFault.Hung);
        Label(first, Inside.Cpu);
        int submissions = directXPlan.Submissions;

        time.Advance(TimeSpan.FromDays(1));
        using ComponentLabeler later = Automatic();
        foreach (ComponentLabeler labeler in new[] { first, idle, later })
        {
            Assert.That(Label(labeler, Inside.Cpu), Does.Contain($"{vulkan} hung"));
        }

        Assert.That((directXPlan.Submissions, vulkanPlan.Opened), Is.EqualTo((submissions, 0)));
    }

    [Test]
    public void ARetiredAdapterStillRunsWhenNamedAndOthersAreStillChosen()
    {
        CclDevice other = List(Core.Contract.CclBackend.Vulkan, vulkanPlan, ++lastLuid);
        using ComponentLabeler automatic = Inside.Labeler(Inside.InOrder(directX, other)), named = new(directX);
        FailNext(directXPlan, GpuFault.Hung);

        Label(automatic, other);
        Label(named, directX);
    }

    [TestCase(59, true)]
    [TestCase(61, false)]
    public void TwoLossesWithinAMinuteRetireTheAdapter(int secondsApart, bool retires)
    {
        using (ComponentLabeler first = Inside.Labeler(Inside.InOrder(directX), time: time))
        {
            FailNext(directXPlan, GpuFault.Lost);
            Label(first, Inside.Cpu);
        }

        time.Advance(TimeSpan.FromSeconds(secondsApart));
        using (ComponentLabeler second = Inside.Labeler(Inside.InOrder(vulkan), time: time))
        {
            FailNext(vulkanPlan, GpuFault.Lost);
            Label(second, Inside.Cpu);
        }

        time.Advance(TimeSpan.FromDays(1));
        using ComponentLabeler third = Automatic();
        Assert.That(Label(third, retires ? Inside.Cpu : directX), retires ? Does.Contain("lost twice") : Is.Null);
    }

    [Test]
    public void OneResetThatManyLabelersMeetCountsOnce()
    {
        ComponentLabeler[] labelers = [Automatic(), Automatic(), Automatic()];
        Array.ForEach(labelers, labeler => Label(labeler, directX));
        foreach (ComponentLabeler labeler in labelers)
        {
            FailNext(directXPlan, GpuFault.Lost);
            Label(labeler, vulkan);
        }

        time.Advance(TimeSpan.FromSeconds(1));
        Array.ForEach(labelers, labeler => Label(labeler, directX));
        Array.ForEach(labelers, labeler => labeler.Dispose());
    }

    [Test]
    public void ADriverThatKeepsRefusingACallDoesNotRetireTheOtherApi()
    {
        using ComponentLabeler labeler = Automatic();
        for (int i = 0; i < 3; i++)
        {
            FailNext(directXPlan, GpuFault.Refused);
            Assert.That(Label(labeler, vulkan), Does.Contain("unplugged"));
            time.Advance(TimeSpan.FromSeconds(10));
        }
    }

    private static CclDevice List(Core.Contract.CclBackend backend, Sabotage plan, long luid)
    {
        var adapter =
            new GpuAdapter("One card", IsHardware: false, () => new SabotagedDevice(Target.AnyGpu.Open(), plan));
        return DeviceSearch.Of(backend, new AdapterList([adapter with { Luid = luid }])).Devices[0].Outer;
    }

    private static void FailNext(Sabotage plan, GpuFault fault) =>
        (plan.LoseAt, plan.Loss) = (plan.Submissions + 1, fault);

    private ComponentLabeler Automatic() => Inside.Labeler(Inside.InOrder(directX, vulkan), time: time);

    private string Label(ComponentLabeler labeler, CclDevice device)
    {
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = labeler.Label(mask);
        result.AssertMatches(expected);
        Assert.That(result.Device, Is.SameAs(device), result.FallbackReason);
        return result.FallbackReason;
    }
}

using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Gpu;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Devices;

/// <summary>Faults injected at the device interface of a real device that poses as hardware.</summary>
public sealed class FaultTests
{
    private static readonly LabelOptions Busy = new()
    {
        MinArea = 2,
        FillHoles = true,
        Outputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask,
    };

    private readonly List<FallbackEventArgs> fallbacks = [];
    private Sabotage sabotage;
    private ManualTime time;
    private CclDevice gpu;
    private Mat mask;

    [SetUp]
    public void Prepare()
    {
        sabotage = new Sabotage();
        time = new ManualTime();
        mask = Patterns.Noise(400, 300, 0.4);
        gpu = DeviceDecorator.Wrap(Target.AnyGpu, inner => new SabotagedDevice(inner, sabotage), isHardware: true);
        fallbacks.Clear();
        ComponentLabeler.Fallback += Record;
    }

    [TearDown]
    public void CheckEveryDeviceWasClosed()
    {
        ComponentLabeler.Fallback -= Record;
        mask.Dispose();
        time.Dispose();
        Assert.That(sabotage.Closed, Is.EqualTo(sabotage.Opened));
    }

    [Test]
    public void ASoundDevicePassesItsCheckOnce()
    {
        using ComponentLabeler labeler = Automatic(gpu);
        AssertAnswer(labeler, gpu);
        int first = sabotage.Submissions;
        AssertAnswer(labeler, gpu);
        Assert.That((sabotage.Submissions - first, sabotage.Opened, fallbacks.Count), Is.EqualTo((1, 1, 0)));
        Assert.That(first, Is.GreaterThan(3));
    }

    [Test]
    public void ANewLabelerDoesNotRepeatTheCheckUntilTheDeviceIsLost()
    {
        using ComponentLabeler first = Automatic(gpu), second = Automatic(gpu), third = Automatic(gpu);
        AssertAnswer(first, gpu);
        int checkedOnce = sabotage.Submissions;
        AssertAnswer(second, gpu);
        int frame = sabotage.Submissions - checkedOnce;

        sabotage.LoseAt = sabotage.Submissions + 1;
        AssertAnswer(first, Inside.Cpu);
        AssertAnswer(third, gpu);

        Assert.That(frame, Is.InRange(1, 2));
        Assert.That(sabotage.Submissions - sabotage.LoseAt, Is.EqualTo(checkedOnce));
    }

    [Test]
    public void AFailedCheckHoldsForEveryAutomaticLabelerButANamedOneTriesAgain()
    {
        sabotage.SkippedKernel = "Measure";
        using ComponentLabeler first = Automatic(gpu), second = Automatic(gpu), named = new(gpu);
        AssertAnswer(first, Inside.Cpu);
        (sabotage.SkippedKernel, sabotage.Submissions) = (null, 0);

        Assert.That(AssertAnswer(second, Inside.Cpu), Does.Contain("answer"));
        Assert.That(sabotage.Submissions, Is.Zero);
        AssertAnswer(named, gpu);
    }

    [Test]
    public void AFrameIsPackedWhileAnotherIsOnTheDeviceAndBothOutliveTheLabeler()
    {
        using ComponentLabeler labeler = Automatic(gpu);
        AssertAnswer(labeler, gpu);
        int allocations = sabotage.Allocations;
        Task second = null;
        sabotage.OnSubmit = () =>
        {
            sabotage.OnSubmit = null;
            second = Task.Run(() => AssertAnswer(labeler, gpu));

            // It has been given an upload buffer of its own.
            Assert.That(SpinWait.SpinUntil(() => sabotage.Allocations > allocations, TimeSpan.FromSeconds(60)));
            labeler.Dispose();
        };

        AssertAnswer(labeler, gpu);
        second.Wait();
    }

    [Test]
    public void TheCheckReachesEveryKernel()
    {
        using var backend = new GpuBackend(gpu.Open(), Core.Contract.GpuKernels.Runs, time);
        KnownAnswerCheck.Run(backend);
        IEnumerable<string> shaders =
            Directory.GetFiles(Path.Combine(Repository.Root, "Ccl.Core/Labeling/Gpu/Generated"), "*.spv")
            .Select(Path.GetFileNameWithoutExtension);
        Assert.That(sabotage.KernelsRun, Is.EquivalentTo(shaders));
    }

    [Test]
    public void AShaderThatDropsTheCarryFailsTheCheck()
    {
        CclDevice carryless =
            DeviceDecorator.Wrap(
                ValidatedVulkan.Require(), inner => new SabotagedDevice(inner, sabotage), isHardware: true);
        sabotage.Swap = kernel => kernel.Name == "Measure" ? new CarrylessKernel(kernel) : kernel;
        using ComponentLabeler labeler = Automatic(carryless);
        Assert.That(AssertAnswer(labeler, Inside.Cpu), Does.Contain("known-answer check"));
    }

    [Test]
    public void ADeviceThatSkipsAKernelFailsItsCheckAndIsNeverTrustedAgain(
        [Values("Boundary", "Measure", "MarkStarts", "PrefixSum", "Relabel", "TransposeGrey")] string kernel)
    {
        sabotage.SkippedKernel = kernel;
        using ComponentLabeler labeler = Automatic(gpu);
        Assert.That(AssertAnswer(labeler, Inside.Cpu), Does.Contain("answer"));
        time.Advance(TimeSpan.FromDays(1));
        AssertAnswer(labeler, Inside.Cpu);
        Assert.That(sabotage.Opened, Is.EqualTo(1));
    }

    [Test]
    public void ADeviceLostAtAnySubmissionIsPassedOverThenTriedAgain([Range(1, 2)] int submission)
    {
        // The first frame has few components, so the second must go back for the rest of its table.
        using ComponentLabeler labeler = Automatic(gpu);
        using Mat blank = Mat.Zeros(mask.Size(), MatType.CV_8UC1);
        labeler.Label(blank, Busy).Dispose();
        sabotage.LoseAt = sabotage.Submissions + submission;
        Assert.That(AssertAnswer(labeler, Inside.Cpu), Does.Contain("unplugged"));
        Assert.That(
            fallbacks.Select(fallback => (fallback.Device, fallback.Reason)),
            Is.EqualTo(new[] { (gpu, $"{gpu} was unplugged.") }));

        AssertAnswer(labeler, Inside.Cpu);
        time.Advance(TimeSpan.FromSeconds(1));
        Assert.That(AssertAnswer(labeler, gpu), Is.Null);
    }

    [Test]
    public void RunningOutOfMemoryAtAnyAllocationIsPassedOver()
    {
        using (ComponentLabeler sound = Automatic(gpu))
        {
            AssertAnswer(sound, gpu);
        }

        int allocations = sabotage.Allocations;
        Assert.That(allocations, Is.GreaterThan(6));
        for (int failing = 1; failing <= allocations; failing += 2)
        {
            sabotage.ExhaustAt = sabotage.Allocations + failing;
            using ComponentLabeler labeler = Automatic(Unchecked());
            Assert.That(AssertAnswer(labeler, Inside.Cpu), Does.Contain("memory"));
        }
    }

    [Test]
    public void TheNextGpuComesBeforeTheCpu()
    {
        CclDevice broken =
            Inside.NewDevice(
                CclBackend.DirectX,
                "Broken",
                isHardware: true,
                () => throw new GpuFaultException(GpuFault.Lost, "would not open."));
        using ComponentLabeler labeler = Automatic(broken, gpu);
        Assert.That(AssertAnswer(labeler, gpu), Does.Contain("would not open"));
    }

    [Test]
    public void ANamedDeviceThrowsOneTypeAndTheNextCallWorks([Values] bool isMemory)
    {
        using var labeler = new ComponentLabeler(gpu);
        (sabotage.ExhaustAt, sabotage.LoseAt) = isMemory ? (2, 0) : (0, 2);
        Assert.That(
            () => labeler.Label(mask),
            Throws.TypeOf<CclDeviceException>().With.Message.Contains(isMemory ? "memory" : "unplugged"));
        AssertAnswer(labeler, gpu);
    }

    [Test]
    public void AFailedCallLeavesTheOutputsAlone()
    {
        using var labeler = new ComponentLabeler(gpu);
        AssertAnswer(labeler, gpu);
        using Mat image = mask.Clone(), stats = new(), centroids = new();
        sabotage.LoseAt = sabotage.Submissions + 1;
        Assert.Throws<CclDeviceException>(() => labeler.ConnectedComponentsWithStats(image, image, stats, centroids));
        Oracle.AssertSame(mask, image);
    }

    [Test]
    public void AnImageTooLargeGoesToTheCpuEvenFromANamedDevice()
    {
        using ComponentLabeler checking = new(gpu), labeler = new(gpu);
        AssertAnswer(checking, gpu);
        sabotage.MaxBufferLength = 50_000;
        Assert.That(AssertAnswer(labeler, Inside.Cpu), Does.Contain("cannot hold this image"));
        using LabelResult small = labeler.Label(mask[0..50, 0..50]);
        Assert.That((small.Device, sabotage.Opened), Is.EqualTo((gpu, 2)));
    }

    [Test]
    public void ADeviceTooSmallForItsCheckIsNotUsed()
    {
        sabotage.MaxBufferLength = 50_000;
        using var labeler = new ComponentLabeler(gpu);
        using LabelResult small = labeler.Label(mask[0..50, 0..50]);
        Assert.That(small.Device, Is.SameAs(Inside.Cpu));
        Assert.That(small.FallbackReason, Does.Contain("known-answer check"));
    }

    [Test]
    public void ADeviceWithSmallGroupsStillRunsTheDefaultKernels()
    {
        sabotage.MaxGroupThreads = 128;
        using ComponentLabeler labeler = Automatic(gpu);
        AssertAnswer(labeler, gpu);
        using var named = new ComponentLabeler(gpu);
        using LabelResult result = named.Label(mask, new LabelOptions { MultiValued = true });
        Assert.That((result.Device.Backend, result.FallbackReason.Contains("128 threads", StringComparison.Ordinal)),
            Is.EqualTo((CclBackend.Cpu, true)));
    }

    [Test]
    public void AutomaticChoiceKeepsASmallImageOnTheCpuAndANamedGpuTakesIt()
    {
        using ComponentLabeler automatic = Automatic(gpu), named = new(gpu);
        using Mat small = mask[0..64, 0..64];
        using LabelResult result = automatic.Label(small);
        Assert.That(
            (result.Device, result.FallbackReason, fallbacks.Count, sabotage.Opened),
            Is.EqualTo((Inside.Cpu, (string)null, 0, 0)));
        Assert.That(automatic.Device, Is.SameAs(gpu));
        Assert.That(named.Label(small, reuse: result).Device, Is.SameAs(gpu));
    }

    private CclDevice Unchecked() => DeviceDecorator.Wrap(gpu, inner => inner);

    private void Record(object sender, FallbackEventArgs fallback) => fallbacks.Add(fallback);

    private ComponentLabeler Automatic(params CclDevice[] devices) =>
        Inside.Labeler(Inside.InOrder(devices), time: time);

    private string AssertAnswer(ComponentLabeler labeler, CclDevice device)
    {
        using Answer expected = Options.OptionsOracle.Label(mask, Busy);
        using LabelResult result = labeler.Label(mask, Busy);
        result.AssertMatches(expected);
        Assert.That(result.Device, Is.SameAs(device), result.FallbackReason);
        return result.FallbackReason;
    }

    /// <summary>
    /// Measure's only unsigned comparisons of two variables find carries. This compares a value with itself in their
    /// place.
    /// </summary>
    private sealed class CarrylessKernel(Kernel sound)
        : Kernel(sound.Name, sound.GroupWidth, sound.GroupHeight, sound.BufferCount)
    {
        public override byte[] LoadSpirV()
        {
            byte[] module = sound.LoadSpirV();
            uint[][] code = SpirV.Instructions(module);

            // The first three are the dispatch's bounds.
            foreach (uint[] comparison in code.Where(op => op[0] == SpirV.UnsignedLessThan).Skip(3))
            {
                comparison[4] = comparison[3];
            }

            return SpirV.Assemble(module, code);
        }
#if CCL_DIRECTX

        public override void Dispatch(in ComputeSharp.ComputeContext context, in GpuCommand command) =>
            throw new NotSupportedException();
#endif
    }
}

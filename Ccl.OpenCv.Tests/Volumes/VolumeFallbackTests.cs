using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Devices;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Volumes;

public sealed class VolumeFallbackTests
{
    private static readonly VolumeOptions Options = new() { MinVolume = 2 };

    [Test]
    public void AVolumeTooLargeForANamedGpuGoesToTheCpu()
    {
        var sabotage = new Sabotage { MaxBufferLength = 20_000 };
        CclDevice gpu =
            DeviceDecorator.Wrap(Target.AnyGpu, inner => new SabotagedDevice(inner, sabotage), isHardware: false);
        using var labeler = new ComponentLabeler(gpu);
        Assert.That(AssertAnswer(labeler, 64, 40, 20, Inside.Cpu), Does.Contain("cannot hold"));
        Assert.That(AssertAnswer(labeler, 1, 1100, 1000, Inside.Cpu), Does.Contain("height times its depth"));
        Assert.That(AssertAnswer(labeler, 64, 10, 8, gpu), Is.Null);
    }

    [Test]
    public void AGpuThatIsLostLeavesTheVolumeToTheCpu()
    {
        var sabotage = new Sabotage { LoseAt = 1 };
        using ComponentLabeler labeler = Automatic(inner => new SabotagedDevice(inner, sabotage), isHardware: false);
        Assert.That(AssertAnswer(labeler, 64, 40, 40, Inside.Cpu), Does.Contain("unplugged"));
    }

    [Test]
    public void AGpuThatDoesNotJoinSlicesFailsItsCheck([Values] bool onRuns)
    {
        using ComponentLabeler labeler = Automatic(inner => new FlatDevice(inner, onRuns), isHardware: true);
        Assert.That(AssertAnswer(labeler, 64, 40, 40, Inside.Cpu), Does.Contain("known-answer check"));
    }

    private static ComponentLabeler Automatic(Func<IGpuDevice, IGpuDevice> wrap, bool isHardware)
    {
        CclDevice gpu = DeviceDecorator.Wrap(Target.AnyGpu, wrap, isHardware);
        return Inside.Labeler(Inside.InOrder(gpu));
    }

    private static string AssertAnswer(ComponentLabeler labeler, int width, int height, int depth, CclDevice device)
    {
        using Mat volume = Voxels.Noise(width, height, depth, 0.05);
        using VolumeResult result = labeler.Label3D(volume, Options);
        result.AssertMatches(volume, Options);
        Assert.That(result.Device, Is.SameAs(device));
        return result.FallbackReason;
    }

    /// <summary>Runs only those of boundary analysis's threads that lie on the borders of tiles.</summary>
    private sealed class FlatDevice(IGpuDevice inner, bool onRuns) : DeviceDecorator(inner)
    {
        // Places among the shader's constants.
        private const int ColumnShift = 7, TileThreads = 11, Threads = 12;

        public override void Submit(ReadOnlySpan<GpuCommand> commands)
        {
            GpuCommand[] changed = commands.ToArray();
            foreach (ref GpuCommand command in changed.AsSpan())
            {
                if (command.Kernel?.Name == "Boundary" && command.Constants[ColumnShift] == (onRuns ? 1 : 0))
                {
                    command.Constants[Threads] = command.Constants[TileThreads];
                }
            }

            base.Submit(changed);
        }
    }
}

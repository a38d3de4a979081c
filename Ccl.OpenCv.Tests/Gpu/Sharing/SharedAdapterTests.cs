using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Labeling.Gpu.Sharing;

namespace Ccl.OpenCv.Tests.Gpu.Sharing;

public sealed class SharedAdapterTests
{
    private MockAdapter mock;
    private SharedAdapter adapter;

    [SetUp]
    public void Prepare()
    {
        mock = new MockAdapter();
        adapter = new SharedAdapter(mock.Open, BufferQuota.DirectX);
    }

    [TearDown]
    public void CheckNothingIsLeft() =>
        Assert.That((mock.LiveDevices, mock.LiveBuffers, mock.Overlaps), Is.EqualTo((0, 0, 0)));

    [Test]
    public void ThreadsTakeTurnsOnOneDevice()
    {
        using var keeper = new Echo(adapter);
        Parallel.For(0, 4, new ParallelOptions { MaxDegreeOfParallelism = 4 }, thread =>
        {
            for (int round = 0; round < 100; round++)
            {
                using var echo = new Echo(adapter);
                Assert.That(echo.Send((1000 * thread) + round), Is.EqualTo((1000 * thread) + round));
            }
        });
        Assert.That(mock.Opened, Is.EqualTo(1));
    }

    [Test]
    public void AnIdleLabelerDoesNotKeepALostDeviceAlive([Values] bool isMetInAllocation)
    {
        using Echo idle = new(adapter), busy = new(adapter);
        mock.Lose(withNotice: false);
        Assert.That(
            FaultOf(() => _ = isMetInAllocation ? busy.Device.Allocate(GpuMemory.Device, 1) : (object)busy.Send(1)),
            Is.EqualTo(GpuFault.Lost));

        using var next = new Echo(adapter);
        Assert.That(next.Send(2), Is.EqualTo(2));
        Assert.That(FaultOf(() => idle.Send(3)), Is.EqualTo(GpuFault.Lost));

        // Neither the idle labeler's failure nor its leaving touches the new device.
        idle.Dispose();
        Assert.That((next.Send(4), mock.Opened), Is.EqualTo((4, 2)));
    }

    [Test]
    public void ALossWhileAllAreIdleFreesTheAdapterForTheHostProgram()
    {
        using Echo first = new(adapter), second = new(adapter);
        mock.Lose(withNotice: true);
        Assert.That((mock.LiveDevices, mock.LiveBuffers), Is.EqualTo((0, 0)));
    }

    [Test]
    public void AFrameKeepsItsMemoryThroughALossAndTheNextDeviceWaitsForIt()
    {
        using var echo = new Echo(adapter);
        echo.Device.BeginFrame();
        echo.Send(7);
        mock.Lose(withNotice: true);
        Task<IGpuDevice> next = Task.Run(adapter.Lease);

        Assert.That((next.Wait(100), echo.Received, mock.LiveBuffers), Is.EqualTo((false, 7, 3)));
        Assert.That(FaultOf(() => echo.Send(8)), Is.EqualTo(GpuFault.Lost));

        echo.Device.EndFrame();
        next.Result.Dispose();
        Assert.That(mock.Opened, Is.EqualTo(2));
    }

    [TestCase(0.1, false)]
    [TestCase(2, true)]
    public void ALossAtTheEndOfALongWaitIsAHang(double seconds, bool isHang)
    {
        using var time = new Support.ManualTime();
        adapter = new SharedAdapter(mock.Open, BufferQuota.DirectX) { Time = time };
        using var echo = new Echo(adapter);
        mock.OnSubmit = () => time.Advance(TimeSpan.FromSeconds(seconds));
        Assert.That(echo.Send(1), Is.EqualTo(1));

        mock.Lose(withNotice: false);

        Assert.That(FaultOf(() => echo.Send(2)), Is.EqualTo(isHang ? GpuFault.Hung : GpuFault.Lost));
    }

    [Test]
    public void ADeviceThatStaysOpenServesLabelersInTurnUntilItIsLost()
    {
        adapter = new SharedAdapter(mock.Open, BufferQuota.DirectX) { StaysOpen = true };
        new Echo(adapter).Dispose();
        new Echo(adapter).Dispose();
        Assert.That((mock.Opened, mock.LiveDevices, mock.LiveBuffers), Is.EqualTo((1, 1, 0)));

        mock.Lose(withNotice: true);
    }

    [Test]
    public void AFailedAllocationLeavesTheOthersRunning()
    {
        using Echo greedy = new(adapter), modest = new(adapter);
        mock.IsOutOfMemory = true;
        Assert.That(FaultOf(() => greedy.Device.Allocate(GpuMemory.Device, 1)), Is.EqualTo(GpuFault.OutOfMemory));
        Assert.That((modest.Send(5), mock.Opened), Is.EqualTo((5, 1)));
    }

    [TestCase(2, int.MaxValue)]
    [TestCase(int.MaxValue, 6)]
    public void TheBufferPastTheQuotaSaysWhyAndALeaverMakesRoom(int forShaders, int inAll)
    {
        adapter = new SharedAdapter(mock.Open, new BufferQuota(forShaders, inAll));
        using Echo first = new(adapter), second = new(adapter);
        using IGpuDevice third = adapter.Lease();
        Assert.That(
            () => third.Allocate(GpuMemory.Device, 1),
            Throws.TypeOf<GpuFaultException>().With.Message.Contains("3 labelers are open"));

        first.Dispose();
        third.Allocate(GpuMemory.Device, 1).Dispose();
        Assert.That(second.Send(6), Is.EqualTo(6));
    }

    private static GpuFault FaultOf(Action call) => Assert.Throws<GpuFaultException>(() => call()).Kind;

    /// <summary>Stands for a labeler: it sends a number to the device and back.</summary>
    private sealed unsafe class Echo : IDisposable
    {
        private readonly IGpuBuffer up, middle, down;

        public Echo(SharedAdapter adapter)
        {
            Device = adapter.Lease();
            up = Device.Allocate(GpuMemory.Upload, 1);
            middle = Device.Allocate(GpuMemory.Device, 1);
            down = Device.Allocate(GpuMemory.Readback, 1);
        }

        public IGpuDevice Device { get; }

        public int Received => *down.Mapped;

        public int Send(int number)
        {
            Device.BeginFrame();
            try
            {
                *up.Mapped = number;
                Device.Submit([Copy(GpuCommandKind.Upload, up, middle), Copy(GpuCommandKind.Download, middle, down)]);
                return Received;
            }
            finally
            {
                Device.EndFrame();
            }
        }

        public void Dispose()
        {
            up.Dispose();
            middle.Dispose();
            down.Dispose();
            Device.Dispose();
        }

        private static GpuCommand Copy(GpuCommandKind kind, IGpuBuffer source, IGpuBuffer destination)
        {
            var command = new GpuCommand { Kind = kind, Length = 1 };
            command.Buffers[0] = source;
            command.Buffers[1] = destination;
            return command;
        }
    }
}

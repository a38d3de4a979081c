#if CCL_DIRECTX
using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Labeling.Gpu.DirectX;
using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;
using ComputeSharp;

namespace Ccl.OpenCv.Tests.Gpu.DirectX;

/// <summary>What only the real ComputeSharp can show, on WARP.</summary>
[SupportedOSPlatform("windows6.2")]
[NonParallelizable]
public sealed class DirectXTests
{
    private static CclDevice Warp => CclDevice.All.Last(device => device.Backend == CclBackend.DirectX);

    [Test]
    public void ThisComputeSharpIsBuiltAsExpected() => Assert.That(ComputeSharpInternals.AreKnown);

    [Test]
    public void TheHostProgramsDeviceIsNotOurs()
    {
        using var labeler = new ComponentLabeler(Warp);
        AssertAnswers(labeler);

        GraphicsDevice.QueryDevices(info => !info.IsHardwareAccelerated).First().Dispose();

        AssertAnswers(labeler);
    }

    [Test]
    public void AFaultAtAnyCallOfOpeningOrAFirstFrameIsReportedAndTheDeviceReopens([Values] bool isLoss)
    {
        Reset();
        List<string> calls = AlteredDirect3D.Watch(Label);
        Assert.That(calls, Is.SupersetOf(["CreateCommandQueue", "CreateDescriptorHeap", "Map", "Close", "Signal"]));

        // There ComputeSharp drops the first heap where nobody can reach it, and the device would never reopen.
        int secondHeap = calls.LastIndexOf("CreateDescriptorHeap");
        for (int failing = 0; failing < calls.Count; failing += failing + 1 == secondHeap ? 2 : 1)
        {
            Reset();
            CclDeviceException error = null;
            List<string> made = AlteredDirect3D.Watch(() => error = Attempt(), failing, isLoss);

            // A wait is left out when the work is done already, so a run may have fewer calls.
            if (failing < made.Count)
            {
                Assert.That(error?.Message, Does.Contain(isLoss ? "removed" : "memory"), made[failing]);
            }

            // Before any collection: the device must not depend on finalizers to reopen, nor die of them.
            Warp.Open().Dispose();
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Label();
    }

    [Test]
    public void ALossWithNoLabelerOpenFreesTheAdapter()
    {
        Label();
        AlteredDirect3D.RemoveDevice();

        Assert.That(SpinWait.SpinUntil(CanCreateDevice, TimeSpan.FromSeconds(20)));
        Label();

        static bool CanCreateDevice()
        {
            try
            {
                Direct3D.Release(Direct3D.CreateDevice(0, isHardware: false));
                return true;
            }
            catch (System.ComponentModel.Win32Exception)
            {
                return false;
            }
        }
    }

    /// <summary>Leaves the adapter with no device.</summary>
    private static void Reset()
    {
        using IGpuDevice device = Warp.Open();
        AlteredDirect3D.RemoveDevice();
        Assert.Throws<GpuFaultException>(() => device.Submit([]));
    }

    private static CclDeviceException Attempt()
    {
        try
        {
            Label();
            return null;
        }
        catch (CclDeviceException error)
        {
            return error;
        }
    }

    private static void Label()
    {
        using var labeler = new ComponentLabeler(Warp);
        AssertAnswers(labeler);
    }

    private static void AssertAnswers(ComponentLabeler labeler)
    {
        using Mat mask = Patterns.Noise(70, 40, 0.5);
        using Answer expected = Oracle.OpenCv(mask);
        using LabelResult result = labeler.Label(mask);
        Assert.That(result.Device, Is.SameAs(Warp));
        result.AssertMatches(expected);
    }
}
#endif

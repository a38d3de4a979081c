using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>
/// Loads the library as a plug-in host does. It waits for threads and timers to end, so it is a long test.
/// </summary>
[Category("Huge")]
public sealed class PlugInTests
{
    [Test]
    public void ACollectibleContextUnloadsWithinHalfAMinute()
    {
        WeakReference context = LabelInAPlugIn();
        for (long end = Environment.TickCount64 + 30_000; context.IsAlive && Environment.TickCount64 < end;)
        {
            Thread.Sleep(250);
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.That(context.IsAlive, Is.False);
    }

    /// <summary>
    /// Uses labelers of its own and the shared one, on every back end, with threads, pools and timers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference LabelInAPlugIn()
    {
        var context = new PlugInContext();
        Assembly library = context.LoadFromAssemblyName(typeof(GpuCv2).Assembly.GetName());
        Type TypeOf(Type ours) => library.GetType(ours.FullName, throwOnError: true);
        using Mat mask = Patterns.Noise(1920, 1080, 0.4, grain: 4);
        using Mat labels = new();
        int expected = Cv2.ConnectedComponents(mask, labels);
        foreach (CclBackend backend in CclDevice.All.Select(device => device.Backend).Distinct())
        {
            using var labeler = (IDisposable)Activator.CreateInstance(
                TypeOf(typeof(ComponentLabeler)), Enum.ToObject(TypeOf(typeof(CclBackend)), backend),
                Enum.ToObject(TypeOf(typeof(GpuKernels)), GpuKernels.Runs));
            Type[] parameters = [typeof(Mat), TypeOf(typeof(LabelOptions)), TypeOf(typeof(LabelResult))];
            object result = labeler.GetType().GetMethod("Label", parameters).Invoke(labeler, [mask, null, null]);
            Assert.That(Get(result, "Device").ToString(), Does.StartWith($"{backend}:"));
            Finish(result);
        }

        Finish(TypeOf(typeof(MatExtensions))
            .GetMethod(nameof(MatExtensions.GpuConnectedComponents), [typeof(Mat), typeof(PixelConnectivity)])
            .Invoke(null, [mask, PixelConnectivity.Connectivity8]));
        object contours = TypeOf(typeof(MatExtensions)).GetMethod(nameof(MatExtensions.GpuFindContoursAsArray))
            .Invoke(null, [mask, RetrievalModes.External, ContourApproximationModes.ApproxSimple, null]);
        Assert.That(contours, Is.Not.Empty);
        Assert.That(context.Assemblies.Select(assembly => assembly.GetName().Name), Does.Contain("Ccl.Core"));
        context.Unload();
        return new WeakReference(context);

        void Finish(object result)
        {
            Assert.That(Get(result, "Count"), Is.EqualTo(expected));
            ((IDisposable)result).Dispose();
        }
    }

    private static object Get(object owner, string property) => owner.GetType().GetProperty(property).GetValue(owner);

    /// <summary>The host has OpenCvSharp, and the plug-in brings the rest.</summary>
    private sealed class PlugInContext() : AssemblyLoadContext(isCollectible: true)
    {
        protected override Assembly Load(AssemblyName name) => name.Name.Split('.')[0] is "Ccl" or "Silk"
            ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{name.Name}.dll"))
            : null;
    }
}

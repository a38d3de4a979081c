using System.Reflection;
using System.Runtime.Loader;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>
/// A build of the library, loaded beside the one that the benchmark references, so that the two can take turns in one run.
/// </summary>
internal sealed class Build
{
    private const ConnectedComponentsAlgorithmsTypes Default = ConnectedComponentsAlgorithmsTypes.Default;

    private readonly Assembly assembly;

    public Build(string path)
    {
        try
        {
            assembly = new AssemblyLoadContext(path).LoadFromAssemblyPath(Path.GetFullPath(path));
            _ = TypeOf(nameof(ComponentLabeler));
        }
        catch (Exception error) when (error is BadImageFormatException or TypeLoadException)
        {
            throw new InvalidDataException($"{path} is not a build of Ccl.OpenCv.dll.");
        }
    }

    public delegate int LabelsCall(
        InputArray image, OutputArray labels, PixelConnectivity connectivity, MatType? type = null,
            ConnectedComponentsAlgorithmsTypes order = Default);

    public delegate int StatsCall(
        InputArray image, OutputArray labels, OutputArray stats, OutputArray centroids,
        PixelConnectivity connectivity, MatType? type = null, ConnectedComponentsAlgorithmsTypes order = Default);

    public Func<Mat, PixelConnectivity, IDisposable> GpuConnectedComponents => TypeOf(nameof(MatExtensions))
        .GetMethod(nameof(MatExtensions.GpuConnectedComponents), [typeof(Mat), typeof(PixelConnectivity)])!
        .CreateDelegate<Func<Mat, PixelConnectivity, IDisposable>>();

    public (LabelsCall Labels, StatsCall WithStats) OpenCpu()
    {
        Type labeler = TypeOf(nameof(ComponentLabeler));
        object cpu = Activator.CreateInstance(
            labeler, Enum.ToObject(TypeOf(nameof(CclBackend)), CclBackend.Cpu),
                Enum.ToObject(TypeOf(nameof(GpuKernels)), GpuKernels.Runs))!;
        return (
            labeler.GetMethod(nameof(ComponentLabeler.ConnectedComponents))!.CreateDelegate<LabelsCall>(cpu),
            labeler.GetMethod(nameof(ComponentLabeler.ConnectedComponentsWithStats))!.CreateDelegate<StatsCall>(cpu));
    }

    private Type TypeOf(string name) => assembly.GetType($"Ccl.OpenCv.{name}", throwOnError: true)!;
}

using System.Reflection;
using System.Runtime.Loader;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>
/// A build of the library, loaded beside the one that the benchmark references so that the two can take turns. A second
/// copy of this program is bound to it, which works because every release keeps the API that <see cref="Jobs"/> uses.
/// </summary>
internal sealed class Build : AssemblyLoadContext
{
    private readonly string library;
    private readonly Type jobs;

    public Build(string path)
        : base(path)
    {
        library = Path.GetFullPath(path);
        try
        {
            if (AssemblyName.GetAssemblyName(library).Name != "Ccl.OpenCv")
            {
                throw new BadImageFormatException();
            }
        }
        catch (BadImageFormatException)
        {
            throw new InvalidDataException($"{path} is not a build of Ccl.OpenCv.dll.");
        }

        jobs = LoadFromAssemblyPath(typeof(Jobs).Assembly.Location).GetType(typeof(Jobs).FullName!, true)!;
    }

    /// <inheritdoc cref="Jobs.Prepare"/>
    public Func<string, Mat, PixelConnectivity, Mat[], (Action Run, Func<int> Finish)> Prepare =>
        jobs.GetMethod(nameof(Jobs.Prepare))!
            .CreateDelegate<Func<string, Mat, PixelConnectivity, Mat[], (Action, Func<int>)>>();

    public Func<Mat, IDisposable> FirstCall =>
        jobs.GetMethod(nameof(Jobs.FirstCall))!.CreateDelegate<Func<Mat, IDisposable>>();

    /// <summary>An engine that is missing must not be replaced by ours, or a build would race against itself.</summary>
    protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name switch
    {
        "Ccl.OpenCv" => LoadFromAssemblyPath(library),
        "Ccl.Core" => LoadFromAssemblyPath(Path.Combine(Path.GetDirectoryName(library)!, "Ccl.Core.dll")),
        _ => null,
    };
}

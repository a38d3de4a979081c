using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>What to measure, and on what.</summary>
internal sealed record Settings(
    IReadOnlyList<CclDevice> Devices, IReadOnlyList<(string Name, Mat Grey)> Photos, string PhotoKind, bool IsVerbose)
{
    /// <summary>Another build of the library to compare with.</summary>
    public FileInfo? Baseline { get; init; }

    /// <summary>Where <see cref="Photos"/> came from, unless they were generated.</summary>
    public DirectoryInfo? Images { get; init; }

    /// <summary>What gives another process the same images and baseline.</summary>
    public IEnumerable<string> Arguments =>
        new (string Option, FileSystemInfo? Path)[] { ("--images", Images), ("--baseline", Baseline) }
            .SelectMany(given => given.Path is null ? [] : new[] { given.Option, given.Path.FullName });

    public IEnumerable<CclDevice> Gpus => Devices.Where(device => device.Backend != CclBackend.Cpu);

    public static Settings Load(CclBackend backend, DirectoryInfo? images, bool isVerbose)
    {
        CclDevice[] devices = [.. CclDevice.All.Where(device => backend is CclBackend.Auto or CclBackend.Fastest
            || device.Backend == backend).OrderBy(device => device.Backend != CclBackend.Cpu)];
        (string, Mat)[] photos = images is null
            ? [.. Enumerable.Range(1, 3).Select(seed => ($"clouds-{seed}", Inputs.Photos.Clouds(seed)))]
            :
            [
                .. Inputs.Photos.In(images.FullName)
                    .Select(path => (Path.GetFileNameWithoutExtension(path), Inputs.Photos.Read(path))),
            ];
        return devices.Length == 0 ? throw new CclDeviceException(CclDevice.WhyUnavailable(backend)!)
            : photos.Length == 0 ? throw new InvalidDataException($"{images} holds no images.")
            : new Settings(devices, photos, images is null ? "Cloud masks" : "Photo masks", isVerbose)
            {
                Images = images,
            };
    }
}

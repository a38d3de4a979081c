using Ccl.Files.Disk;
using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Label;

/// <summary>The files to write for one input.</summary>
internal sealed record OutputNames(string? Annotated, string? Labels, string? Mask, string? GeoJson)
{
    public IEnumerable<string> All => new[] { Annotated, Labels, Mask, GeoJson }.OfType<string>();

    public bool HasPictures => (Annotated ?? Labels ?? Mask) is not null;

    /// <summary>
    /// For several inputs, out.png becomes out-a.png and out-b.png, or out-1.png and out-2.png if names repeat.
    /// </summary>
    public OutputNames[] ForEach(IReadOnlyList<string> inputs)
    {
        string[] names =
            [.. inputs.Select(input => Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(input)))];
        bool areDistinct = names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length;
        return [.. names.Select((name, index) => WithSuffix(areDistinct ? name : $"{index + 1}"))];
    }

    /// <summary>Writes all of them before any takes the place of an earlier file.</summary>
    public void Write(
        Action<StagedFile> labels,
        Action<StagedFile> mask,
        Action<StagedFile>? annotated = null,
        Action<StagedFile>? geoJson = null)
    {
        (string?, Action<StagedFile>?)[] writers =
            [(Annotated, annotated), (Labels, labels), (Mask, mask), (GeoJson, geoJson)];
        List<StagedFile> files = [];
        try
        {
            foreach ((string? path, Action<StagedFile>? write) in writers)
            {
                if (path is not null && write is not null)
                {
                    files.Add(new StagedFile(path));
                    write(files[^1]);
                }
            }

            foreach (StagedFile file in files)
            {
                file.Commit();
                Terminal.Say($"  Wrote {file.Name}");
            }
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private OutputNames WithSuffix(string suffix)
    {
        string? Add(string? path) =>
            path is null ? null : $"{Path.ChangeExtension(path, null)}-{suffix}{Path.GetExtension(path)}";
        return new OutputNames(Add(Annotated), Add(Labels), Add(Mask), Add(GeoJson));
    }
}

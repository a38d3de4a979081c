using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;

namespace Ccl.Files.Reading;

/// <summary>One input, read: a picture, or a volume with each slice below the one before.</summary>
internal sealed class Scan : IDisposable
{
    private readonly List<(string Name, Raster Raster)> slices = [];
    private readonly List<string> notes = [];

    /// <summary>Reads a file or, as a volume, a folder of slices.</summary>
    public Scan(string path, ReadOptions options = default)
    {
        try
        {
            if (options.AsVolume && Directory.Exists(path))
            {
                ReadFolder(InputFile.ListPictures(path), options);
            }
            else
            {
                using var file = new PictureFile(path, options);
                ReadAll(file);
            }

            Depth = slices.Count;
            if (options.AsVolume && Depth == 1
                && !notes.Exists(note => note.Contains("--stack", StringComparison.Ordinal)))
            {
                notes.Add(slices[0].Raster.Samples.Channels() > 1
                    ? "It has only one slice, in colour. If its bands are slices, add --stack channels."
                    : "It has only one slice. To label several files as one volume, name their folder.");
            }

            Picture = new Picture(Depth == 1 ? slices[0].Raster : SliceStack.Join(slices));
            slices.RemoveAll(_ => Depth == 1);
        }
        catch (InvalidDataException exception)
        {
            throw InputFile.Unreadable(path, exception.Message);
        }
        finally
        {
            slices.ForEach(slice => slice.Raster.Dispose());
            slices.Clear();
        }
    }

    public Picture Picture { get; }

    public int Depth { get; }

    public Placement Placement { get; private set; } = new();

    /// <summary>What the user should know of the parts that were not read, and of any guess.</summary>
    public IEnumerable<string> Notes => notes.Distinct();

    /// <summary>The files that the user did not name, but that hold more of its planes.</summary>
    public IReadOnlyList<string> OtherFiles { get; private set; } = [];

    public void Dispose() => Picture.Dispose();

    private void ReadAll(PictureFile file)
    {
        for (int index = 0; index < file.SliceCount; index++)
        {
            Add($"slice {index + 1}", file.ReadSlice(index), file.SliceCount);
        }

        (Placement, OtherFiles) = (file.Placement, file.OtherFiles);
        notes.AddRange(file.Notes);
    }

    private void ReadFolder(string[] pictures, ReadOptions options)
    {
        if (TryReadSet(pictures, options))
        {
            return;
        }

        (string[] paths, int? band) = SliceNames.Arrange(pictures, options, notes);
        foreach (string path in paths)
        {
            using var file = new PictureFile(path, new ReadOptions(band, AsVolume: true));
            string name = Path.GetFileName(path);
            if (file.SliceCount > 1)
            {
                throw new InvalidDataException(
                    $"{name} has {file.SliceCount} pages, so it is no slice; name the files to label each as a volume");
            }

            Add(name, file.ReadSlice(0), paths.Length);
            notes.AddRange(file.Notes);
            Placement = new Placement(Placement.Scale ?? file.Placement.Scale, Placement.Map ?? file.Placement.Map);
        }
    }

    /// <summary>The files of an OME set say themselves which is which, whatever their names.</summary>
    private bool TryReadSet(string[] pictures, ReadOptions options)
    {
        using (var probe = new PictureFile(pictures[0]))
        {
            if (probe.OtherFiles.Count == 0)
            {
                return false;
            }
        }

        using var file = new PictureFile(pictures[0], options);
        ReadAll(file);
        string?[] strangers =
            [.. pictures.Skip(1).Select(Path.GetFileName).Except(OtherFiles.Select(Path.GetFileName))];
        if (strangers.Length > 0)
        {
            notes.Add(
                $"Only the OME set of {Path.GetFileName(pictures[0])} was read, and {strangers[0]} is no part of it. "
                    + "To label another set, name one of its files.");
        }

        return true;
    }

    private void Add(string name, Raster slice, int depth)
    {
        slices.Add((name, slice));
        (Size size, Size first) = (slice.Samples.Size(), slices[0].Raster.Samples.Size());
        Limits.CheckVolume(first, depth);
        if (size != first)
        {
            throw new InvalidDataException(
                $"{name} is {size.Width}x{size.Height}, but {slices[0].Name} is {first.Width}x{first.Height}");
        }
    }
}

namespace Ccl.Files.Disk;

/// <summary>Finds and opens inputs. OpenCV says only that it failed; the file system says why.</summary>
internal static class InputFile
{
    // TIFFs that go by other names: BigTIFF, MetaMorph's and Zeiss's.
    private static readonly string[] OtherTiffs = [".btf", ".tf8", ".stk", ".lsm"];

    public static bool HasPictureExtension(string path) =>
        OutputFile.HasPictureExtension(path)
            || OtherTiffs.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public static FileStream Open(string path)
    {
        try
        {
            FileStream stream = File.OpenRead(path);
            if (stream is { CanSeek: true, Length: > 0 })
            {
                return stream;
            }

            using (stream)
            {
                throw Unreadable(path, stream.CanSeek ? "the file is empty" : "it is a pipe, not a file");
            }
        }
        catch (Exception exception) when (FileFault.Describe(exception, path) is { } cause)
        {
            throw Unreadable(path, cause);
        }
    }

    public static FileException Unreadable(string path, string cause) => new($"Cannot read '{path}': {cause}.");

    /// <summary>
    /// A folder's own pictures, in natural order. Hidden files, such as the ._ twins that macOS leaves, are not among
    /// them.
    /// </summary>
    public static string[] ListPictures(string folder)
    {
        try
        {
            IEnumerable<string> names = new DirectoryInfo(folder).EnumerateFiles()
                .Where(file => !file.Name.StartsWith('.') && !file.Attributes.HasFlag(FileAttributes.Hidden))
                .Select(file => file.Name)
                .Where(HasPictureExtension);
            string[] pictures = [.. NaturalOrder.Sort(names).Select(name => Path.Combine(folder, name))];
            return pictures.Length > 0 ? pictures : throw Unreadable(folder, "it is a folder with no picture in it");
        }
        catch (UnauthorizedAccessException)
        {
            throw Unreadable(folder, "permission is denied");
        }
    }

    /// <summary>
    /// Windows shells leave <c>*.png</c> to the program. A pattern that matches nothing is kept, to be reported as
    /// missing.
    /// </summary>
    public static IEnumerable<string> Expand(string pattern)
    {
        string folder = Path.GetDirectoryName(pattern) ?? "", name = Path.GetFileName(pattern);
        var directory = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        return name.AsSpan().ContainsAny('*', '?') && !File.Exists(pattern) && directory.Exists
            ? directory.EnumerateFiles(name).Select(file => Path.Combine(folder, file.Name))
                .Order(StringComparer.Ordinal).DefaultIfEmpty(pattern)
            : [pattern];
    }
}

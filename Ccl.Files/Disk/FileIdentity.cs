namespace Ccl.Files.Disk;

/// <summary>Tells when two names lead to one file.</summary>
internal static class FileIdentity
{
    private const int MostLinks = 40;

    public static StringComparer PathComparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The full path with every link in it followed. The file need not exist.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    /// <summary>Windows's NUL and pipes, and the pipe that /dev/stdout leads to.</summary>
    public static bool IsDevice(string resolved) =>
        resolved.StartsWith(@"\\.\", StringComparison.Ordinal)
        || resolved.Contains("/fd/pipe:", StringComparison.Ordinal)
        || resolved.Contains("/fd/socket:", StringComparison.Ordinal);

    /// <summary>Only files of one size and time can be one file, which spares a batch from trying every pair.</summary>
    public static (long Length, DateTime Time)? Stamp(string path) =>
        File.Exists(path) && new FileInfo(Resolve(path)) is { Exists: true } file
            ? (file.Length, file.LastWriteTimeUtc)
            : null;

    /// <summary>A lock belongs to the file and not to its name, so it sees through hard links too.</summary>
    public static bool AreOneFile(string one, string other)
    {
        if (Resolve(one) == Resolve(other))
        {
            return true;
        }

        if (!CanRead(one) || !CanRead(other))
        {
            return false;
        }

        using (File.OpenHandle(other, FileMode.Open, FileAccess.Read, FileShare.None))
        {
            return !CanRead(one);
        }
    }

    private static string Resolve(string fullPath, int linksLeft)
    {
        if (IsDevice(fullPath) || Path.GetDirectoryName(fullPath) is not { } parent)
        {
            return fullPath;
        }

        string folder = Resolve(parent, linksLeft), path = Path.Combine(folder, Path.GetFileName(fullPath));
        return new FileInfo(path).LinkTarget is not { } target ? path
            : linksLeft > 0 ? Resolve(Path.GetFullPath(target, folder), linksLeft - 1)
            : throw new IOException("its links go round in a circle");
    }

    private static bool CanRead(string path)
    {
        try
        {
            File.OpenHandle(path).Dispose();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}

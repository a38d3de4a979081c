namespace Ccl.OpenCv.Demo.Files;

/// <summary>
/// An output that is written beside its place and moved there when whole, so that a failure leaves the earlier file as it was.
/// </summary>
internal sealed class StagedFile : IDisposable
{
    private readonly string target;
    private readonly string? draft;

    public StagedFile(string path)
    {
        Name = path;
        try
        {
            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            target = file.FullName;

            // Devices and pipes have no length and must not be replaced, and an empty file has nothing to lose.
            bool isInPlace = file.Exists ? file.Length == 0 : IsDevice(target);
            draft = isInPlace ? null : Path.Combine(file.DirectoryName!, $".ccl-{Path.GetRandomFileName()}.part");

            // Unbuffered, so that closing after a failed write has nothing left to fail on.
            Stream = new FileStream(
                draft ?? path, draft is null ? FileMode.Open : FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            if (draft is not null && file.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(Stream.SafeFileHandle, file.UnixFileMode);
            }
        }
        catch (Exception exception) when (FileFault.Describe(exception, path) is { } cause)
        {
            throw OutputFile.Unwritable(path, cause);
        }
    }

    public string Name { get; }

    public FileStream Stream { get; }

    /// <summary>Has <paramref name="write"/> fill the file, and explains its failure.</summary>
    public void Fill(Action<Stream> write) => Explain(() => write(Stream));

    public void Commit() => Explain(() =>
    {
        Stream.Dispose();
        if (draft is not null)
        {
            File.Move(draft, target, overwrite: true);
        }
    });

    public void Dispose()
    {
        Stream.Dispose();
        if (draft is not null)
        {
            File.Delete(draft);
        }
    }

    /// <summary>Windows's NUL and pipes, and the pipe that /dev/stdout leads to.</summary>
    private static bool IsDevice(string fullPath) =>
        fullPath.StartsWith(@"\\.\", StringComparison.Ordinal) || fullPath.Contains("/fd/pipe:", StringComparison.Ordinal)
        || fullPath.Contains("/fd/socket:", StringComparison.Ordinal);

    private void Explain(Action work)
    {
        try
        {
            work();
        }
        catch (Exception exception) when (FileFault.Describe(exception, Name) is { } cause)
        {
            throw OutputFile.Unwritable(Name, draft is null ? cause : cause.Replace(draft, Name, StringComparison.Ordinal));
        }
    }
}

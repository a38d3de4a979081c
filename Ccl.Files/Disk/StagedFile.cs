using System.Collections.Concurrent;

namespace Ccl.Files.Disk;

/// <summary>
/// An output that is written beside its place and moved there when whole, so that a failure leaves the earlier file as
/// it was.
/// </summary>
internal sealed class StagedFile : IDisposable
{
    private static readonly ConcurrentDictionary<StagedFile, bool> Unfinished = [];

    private readonly string target;
    private readonly string? draft;

    public StagedFile(string path)
    {
        Name = path;
        try
        {
            target = FileIdentity.Resolve(path);
            var file = new FileInfo(target);

            // Devices and pipes have no length and must not be replaced, and an empty file has nothing to lose.
            bool isInPlace = FileIdentity.IsDevice(target) || file is { Exists: true, Length: 0 };
            draft = isInPlace ? null : Path.Combine(file.DirectoryName!, $".ccl-{Path.GetRandomFileName()}.part");

            // Unbuffered, so that closing after a failed write has nothing left to fail on.
            Stream = new FileStream(
                draft ?? path,
                draft is null ? FileMode.Open : FileMode.CreateNew,
                FileAccess.Write,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0);
            Unfinished[this] = true;
            if (draft is not null && file.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(Stream.SafeFileHandle, file.UnixFileMode);
            }
        }
        catch (Exception exception) when (Describe(exception) is { } cause)
        {
            Withdraw();
            throw OutputFile.Unwritable(path, cause);
        }
    }

    public string Name { get; }

    public FileStream Stream { get; }

    /// <summary>Leaves nothing half written, for a process that is about to end. Any thread may call it.</summary>
    public static void WithdrawAll()
    {
        foreach (StagedFile file in Unfinished.Keys)
        {
            file.Withdraw();
        }
    }

    /// <summary>Has <paramref name="write"/> fill the file, and explains its failure.</summary>
    public void Fill(Action<Stream> write) => Explain(() => write(Stream));

    public void Commit() => Explain(() =>
    {
        Stream.Dispose();
        if (draft is not null)
        {
            File.Move(draft, target, overwrite: true);
        }

        Unfinished.TryRemove(this, out _);
    });

    /// <summary>Why it could not be written, under the name that the user gave it.</summary>
    public string? Describe(Exception exception) =>
        FileFault.Describe(exception, Name)?.Replace(draft ?? Name, Name, StringComparison.Ordinal);

    public void Dispose()
    {
        Withdraw();
        Stream.Dispose();
    }

    private void Withdraw()
    {
        if (!Unfinished.TryRemove(this, out _))
        {
            return;
        }

        try
        {
            if (draft is not null)
            {
                File.Delete(draft);
            }
            else if (Stream is { CanSeek: true, Length: > 0 })
            {
                Stream.SetLength(0);
            }
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            // The fault that led here is the one to report.
        }
    }

    private void Explain(Action work)
    {
        try
        {
            work();
        }
        catch (Exception exception) when (Describe(exception) is { } cause)
        {
            throw OutputFile.Unwritable(Name, cause);
        }
    }
}

using Ccl.OpenCv.Demo.Cli;

namespace Ccl.OpenCv.Demo.Files;

/// <summary>Checks outputs before any work is done or any file is emptied.</summary>
internal static class OutputFile
{
    /// <summary>Where files go that the user has not named.</summary>
    public static string InDefaultFolder(string name)
    {
        const string Folder = "ccl-output";
        try
        {
            Directory.CreateDirectory(Folder);
            return Path.Combine(Folder, name);
        }
        catch (Exception exception) when (FileFault.Describe(exception, Folder) is { } cause)
        {
            throw Unwritable(Folder, cause);
        }
    }

    /// <summary>
    /// Throws unless each output can be written, and is neither an input nor another output. Leaves every file as it was.
    /// </summary>
    public static void Check(IEnumerable<string?> outputs, IReadOnlyCollection<string> inputs)
    {
        // Only files of one size and time can be the same file, which spares a large batch from trying every pair.
        ILookup<(long, DateTime)?, string> inputsByStamp = inputs.ToLookup(Stamp);
        HashSet<string> earlier = [];
        foreach (string output in outputs.OfType<string>())
        {
            try
            {
                Check(output, inputsByStamp[Stamp(output)], earlier);
            }
            catch (Exception exception) when (FileFault.Describe(exception, output) is { } cause)
            {
                throw Unwritable(output, cause);
            }
        }
    }

    public static CommandException Unwritable(string path, string cause) => new($"Cannot write '{path}': {cause}.");

    private static void Check(string output, IEnumerable<string> inputs, HashSet<string> otherOutputs)
    {
        bool isNew = !File.Exists(output);
        if (!isNew && inputs.Any(input => File.Exists(input) && AreOneFile(input, output)))
        {
            throw Unwritable(output, "it is an input, and inputs are never overwritten");
        }

        if (!otherOutputs.Add(Path.GetFullPath(output)))
        {
            throw Unwritable(output, "it is named for two outputs");
        }

        FileOptions leaveNoTrace = isNew ? FileOptions.DeleteOnClose : FileOptions.None;
        File.OpenHandle(output, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, leaveNoTrace).Dispose();
    }

    private static (long, DateTime)? Stamp(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        var file = new FileInfo(path);
        file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        return file.Exists ? (file.Length, file.LastWriteTimeUtc) : null;
    }

    /// <summary>A lock belongs to the file and not to its name, so it sees through links and letter case.</summary>
    private static bool AreOneFile(string input, string output)
    {
        if (Path.GetFullPath(input) == Path.GetFullPath(output))
        {
            return true;
        }

        if (!CanRead(input) || !CanRead(output))
        {
            return false;
        }

        using (File.OpenHandle(output, FileMode.Open, FileAccess.Read, FileShare.None))
        {
            return !CanRead(input);
        }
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

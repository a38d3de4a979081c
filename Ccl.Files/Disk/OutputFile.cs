namespace Ccl.Files.Disk;

/// <summary>Checks outputs before any work is done or any file is emptied.</summary>
internal static class OutputFile
{
    public static bool HasPictureExtension(string path) =>
        Path.GetExtension(path) is { Length: > 1 } extension && extension.Skip(1).All(char.IsAsciiLetterOrDigit)
        && Cv2.HaveImageWriter(extension);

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
    /// Throws unless each output can be written, and is neither an input nor another output. Leaves every file as it
    /// was.
    /// </summary>
    public static void Check(IEnumerable<string?> outputs, IReadOnlyCollection<string> inputs)
    {
        ILookup<(long, DateTime)?, string> inputsByStamp = inputs.ToLookup(StampOfInput);
        Dictionary<(long, DateTime), List<string>> outputsByStamp = [];
        Dictionary<string, string> outputsByPlace = new(FileIdentity.PathComparer);
        foreach (string output in outputs.OfType<string>())
        {
            try
            {
                string place = FileIdentity.Resolve(output);
                string? twin = outputsByPlace.TryAdd(place, output) ? null : outputsByPlace[place];
                if (FileIdentity.Stamp(output) is { } stamp)
                {
                    if (inputsByStamp[stamp].Any(input => FileIdentity.AreOneFile(input, output)))
                    {
                        throw Unwritable(output, "it is an input, and inputs are never overwritten");
                    }

                    List<string> alike = outputsByStamp[stamp] = outputsByStamp.GetValueOrDefault(stamp, []);
                    twin ??= alike.Find(other => FileIdentity.AreOneFile(other, output));
                    alike.Add(output);
                }

                if (twin is not null)
                {
                    string link = twin == output ? "" : $", being the same file as '{twin}'";
                    throw Unwritable(output, $"it is named for two outputs{link}");
                }

                TryOpening(output, place);
            }
            catch (Exception exception) when (FileFault.Describe(exception, output) is { } cause)
            {
                throw Unwritable(output, cause);
            }
        }
    }

    public static FileException Unwritable(string path, string cause) => new($"Cannot write '{path}': {cause}.");

    private static void TryOpening(string output, string place)
    {
        // A new file is tried where its links lead, or closing it would delete the link and leave the file.
        bool isNew = !File.Exists(place) && !FileIdentity.IsDevice(place);
        FileOptions leaveNoTrace = isNew ? FileOptions.DeleteOnClose : FileOptions.None;
        string path = isNew ? place : output;
        File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, leaveNoTrace).Dispose();
    }

    private static (long, DateTime)? StampOfInput(string input)
    {
        try
        {
            return FileIdentity.Stamp(input);
        }
        catch (Exception exception) when (FileFault.Describe(exception, input) is not null)
        {
            // Its turn to be read will say so.
            return null;
        }
    }
}

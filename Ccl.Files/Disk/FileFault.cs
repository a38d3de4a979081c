namespace Ccl.Files.Disk;

internal static class FileFault
{
    // An IOException's HResult is errno on Unix, and a wrapped system error on Windows.
    private const int NoSpace = 28, BrokenPipe = 32;
    private const int WindowsDiskFull = unchecked((int)0x80070070), WindowsHandleDiskFull = unchecked((int)0x80070027);
    private const int WindowsBrokenPipe = unchecked((int)0x8007006D), WindowsPipeClosing = unchecked((int)0x800700E8);

    /// <summary>Why a file could not be used, in plain words; null if the exception is about something else.</summary>
    public static string? Describe(Exception exception, string path) => exception switch
    {
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "there is no such folder",
        UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder" : "permission is denied",
        ArgumentException { ParamName: "path" } => "that is not a file name",
        IOException { HResult: NoSpace or WindowsDiskFull or WindowsHandleDiskFull } => "the disk is full",

        // .NET appends the path that it opened, which may be a draft's and not the user's.
        IOException => exception.Message.Split(" : '")[0].TrimEnd('.'),
        _ => null,
    };

    public static bool IsClosedPipe(Exception exception) =>
        exception is IOException { HResult: BrokenPipe or WindowsBrokenPipe or WindowsPipeClosing };
}

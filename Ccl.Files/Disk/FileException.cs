namespace Ccl.Files.Disk;

/// <summary>
/// A file that cannot be read or written. The message names it and the cause, and is all the user sees.
/// </summary>
internal sealed class FileException(string message) : Exception(message);

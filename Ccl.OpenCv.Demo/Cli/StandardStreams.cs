using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>Where a run prints. <paramref name="OpenOutput"/> gives standard output as bytes, for a table.</summary>
internal sealed partial record StandardStreams(TextWriter Output, TextWriter Error, Func<Stream> OpenOutput)
{
    private const int UnixOutput = 1, WindowsOutput = -11;

    /// <summary>Whether it goes to a terminal, and not to a file or a pipe.</summary>
    public bool IsOutputShown { get; private init; }

    /// <inheritdoc cref="IsOutputShown"/>
    public bool IsErrorShown { get; private init; }

    public static StandardStreams OfProcess() => new(Console.Out, Console.Error, OpenProcessOutput)
    {
        IsOutputShown = !Console.IsOutputRedirected,
        IsErrorShown = !Console.IsErrorRedirected,
    };

    /// <summary>
    /// A failure to write to standard error has nowhere to be reported, and must not change the exit code.
    /// </summary>
    public static void IgnoreFaultsOfError() => Console.SetError(new Unfailing(Console.Error));

    /// <summary>The console's own stream hides that a pipe has closed.</summary>
    private static Stream OpenProcessOutput()
    {
        if (Console.IsOutputRedirected)
        {
            nint handle = OperatingSystem.IsWindows() ? GetStdHandle(WindowsOutput) : UnixOutput;
            var direct = new FileStream(new SafeFileHandle(handle, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
            {
                return direct;
            }

            // In a file it would keep a position of its own, and overwrite what others append.
            direct.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int stream);

    private sealed class Unfailing(TextWriter inner) : TextWriter
    {
        public override Encoding Encoding => inner.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Write(string? value)
        {
            try
            {
                inner.Write(value);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // The stream is full or closed.
            }
        }
    }
}

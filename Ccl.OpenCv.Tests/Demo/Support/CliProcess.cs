using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>The real program, running with no display unless it is given one.</summary>
internal sealed class CliProcess : IDisposable
{
    // Only so that a hang fails the test instead of blocking the run.
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(3);

    private static readonly string Program =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "Ccl.OpenCv.Demo.exe" : "Ccl.OpenCv.Demo");

    private readonly StringBuilder output = new();
    private readonly Task<string> error;

    public CliProcess(string folder, string[] args, params (string Name, string Value)[] variables)
        : this(folder, shell: null, args, variables)
    {
    }

    /// <summary>With <paramref name="shell"/>, runs that line of Bash, in which <c>"$0"</c> is the program.</summary>
    public CliProcess(string folder, string shell, string[] args, params (string Name, string Value)[] variables)
    {
        // A test run in the background or under nohup ignores signals, and its children would inherit that.
        string[] command = shell is null ? [Program, .. args] : ["bash", "-c", shell, Program, .. args];
        ProcessStartInfo start = OperatingSystem.IsLinux()
            ? new("env", ["--default-signal=INT,HUP,TERM", .. command])
            : new(Program, args);
        start.WorkingDirectory = folder;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.Environment["DOTNET_ROOT"] =
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        start.Environment["GDK_BACKEND"] = "x11";

        // The program compiles every method fully, for its timings. For a small picture that is half of the run.
        start.Environment["DOTNET_TieredCompilation"] = "1";

        Array.ForEach(["DISPLAY", "CCL_BACKEND", "OPENCV_LOG_LEVEL"], name => start.Environment.Remove(name));
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);

        Process = Process.Start(start);
        Process.OutputDataReceived += (_, line) =>
        {
            lock (output)
            {
                output.AppendLine(line.Data);
            }
        };
        Process.BeginOutputReadLine();
        error = Process.StandardError.ReadToEndAsync();
    }

    public Process Process { get; }

    public string Output
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    public void WaitUntil(Func<bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.That(
                Process.HasExited || clock.Elapsed > Hang, Is.False, $"The program ended or hung after: {Output}");
            Thread.Sleep(50);
        }
    }

    public CliRun Finish()
    {
        Assert.That(Process.WaitForExit(Hang), Is.True, $"The program hung after: {Output}");
        Process.WaitForExit(); // Only this overload waits for the last of the output.
        return new CliRun(Process.ExitCode, Output, error.Result);
    }

    public void Dispose()
    {
        Process.Kill();
        Process.Dispose();
    }
}

using System.Diagnostics;
using System.Text;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>This program again, for what can be timed only in a fresh process.</summary>
internal static class Child
{
    public static ProcessStartInfo Of(string[] arguments)
    {
        string program = Environment.ProcessPath!;
        bool isHosted = Path.GetFileNameWithoutExtension(program) == "dotnet";
        string[] all = isHosted ? [typeof(Child).Assembly.Location, .. arguments] : arguments;
        return new ProcessStartInfo(program, all)
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
    }

    /// <summary>Runs a command without some variables set. Returns what it prints, or null if it fails.</summary>
    public static (string Machine, string Tables)? Print(string[] arguments, params string[] without)
    {
        ProcessStartInfo start = Of(arguments);
        Array.ForEach(without, name => start.Environment.Remove(name));
        using Process child = Process.Start(start)!;
        (string, string) printed = (child.StandardOutput.ReadLine() ?? "", child.StandardOutput.ReadToEnd());
        child.WaitForExit();
        return child.ExitCode == 0 ? printed : null;
    }
}

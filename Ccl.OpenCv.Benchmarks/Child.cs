using System.Diagnostics;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>This program again, for what can be timed only in a fresh process.</summary>
internal static class Child
{
    public static ProcessStartInfo Of(string[] arguments)
    {
        string program = Environment.ProcessPath!;
        bool isHosted = Path.GetFileNameWithoutExtension(program) == "dotnet";
        string[] all = isHosted ? [typeof(Child).Assembly.Location, .. arguments] : arguments;
        return new ProcessStartInfo(program, all) { RedirectStandardOutput = true };
    }
}

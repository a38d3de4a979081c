using System.ComponentModel;
using System.Diagnostics;

namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>
/// An X server of the test's own, with a keyboard and a mouse. Skips the test without Xvfb and xdotool.
/// </summary>
internal sealed class VirtualDisplay : IDisposable
{
    private readonly Process server;

    public VirtualDisplay()
    {
        try
        {
            Send("version");

            // Without -noreset, the server restarts whenever xdotool was its only client.
            server = Process.Start(
                new ProcessStartInfo("Xvfb",
                    "-displayfd 1 -noreset -screen 0 1400x900x24")
                { RedirectStandardOutput = true });
            Name = $":{server.StandardOutput.ReadLine()}";
        }
        catch (Win32Exception)
        {
            Assert.Ignore("Needs Xvfb and xdotool.");
        }
    }

    public string Name { get; }

    /// <summary>Runs xdotool, and returns what it prints.</summary>
    public string Send(params string[] args)
    {
        using var tool = Process.Start(new ProcessStartInfo(
            "xdotool", args)
        { RedirectStandardOutput = true, RedirectStandardError = true, Environment = { ["DISPLAY"] = Name } });
        string printed = tool.StandardOutput.ReadToEnd();
        tool.WaitForExit();
        return printed;
    }

    public void Dispose()
    {
        // Asked to end, it removes its socket; killed, it would not.
        Process.Start("sh", ["-c", $"kill {server.Id}"]).Dispose();
        server.WaitForExit();
        server.Dispose();
    }
}

using System.CommandLine;
using Ccl.OpenCv.Demo.Cli;
using Spectre.Console;

namespace Ccl.OpenCv.Demo.Devices;

internal sealed class DevicesCommand : Command
{
    public DevicesCommand()
        : base("devices", "List the devices found, the default, and why any back end is missing.") =>
            SetAction(_ => Run());

    private static void Run()
    {
        Table table = Terminal.NewTable("Back end", "Device", "Kind");
        foreach (CclDevice device in CclDevice.All)
        {
            table.AddRow(device.Backend.ToString(), Markup.Escape(device.Name), Kind(device));
        }

        AnsiConsole.Write(table);
        foreach (CclBackend backend in Enum.GetValues<CclBackend>())
        {
            if (CclDevice.WhyUnavailable(backend) is { } reason)
            {
                Terminal.Say($"{backend} is missing. {reason}");
            }
        }

        // Last, because it throws if CCL_BACKEND names a missing back end, and the list explains that.
        Terminal.Say($"Default: {CclDevice.Default}");
    }

    private static string Kind(CclDevice device) => device switch
    {
        { Backend: CclBackend.Cpu } => "CPU",
        { IsHardware: true } => "GPU",
        _ => "software, used only when named",
    };
}

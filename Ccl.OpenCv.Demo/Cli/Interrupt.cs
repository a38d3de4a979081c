using System.Runtime.InteropServices;
using Ccl.Files.Disk;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>
/// Turns the first Ctrl+C into a request to stop, so that files are closed properly. The second ends the process, as
/// does a closed terminal, and leaves nothing half written.
/// </summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupt() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => StagedFile.WithdrawAll()),
        PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => StagedFile.WithdrawAll()),
    ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = !source.IsCancellationRequested;
        source.Cancel();
        if (!context.Cancel)
        {
            StagedFile.WithdrawAll();
        }
    }
}

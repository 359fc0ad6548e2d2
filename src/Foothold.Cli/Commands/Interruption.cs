using System.Runtime.InteropServices;

namespace Foothold.Cli.Commands;

/// <summary>Turns Ctrl-C, or a request to terminate, into a signal to wind up.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, WindUp);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, WindUp);
    }

    public CancellationToken Token => stop.Token;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        stop.Dispose();
    }

    // `dotnet run` and shells pass one Ctrl-C on more than once, so a repeat must not end the process.
    private void WindUp(PosixSignalContext signal)
    {
        signal.Cancel = true;
        stop.Cancel();
    }
}

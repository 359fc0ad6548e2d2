using System.Net;

namespace Foothold.Cli.Commands;

/// <summary>Checks the options that the commands with a web server share.</summary>
internal static class HostOptions
{
    public static int Port(int port) =>
        port is >= 0 and <= IPEndPoint.MaxPort
            ? port
            : throw new InputException("--port", null, "There is no such port.", "Give a number from 0 to 65535.");

    public static int Threads(int? threads) =>
        threads is null or > 0
            ? threads ?? Environment.ProcessorCount
            : throw new InputException("--threads", null, "The service needs a thread.", "Give 1 or more.");
}

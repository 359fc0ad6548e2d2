using System.CommandLine;
using System.Net;
using Foothold.Cli.Hosting;
using Foothold.Formats.Inputs;
using Foothold.Service;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Cli.Commands;

internal static class ServeCommand
{
    private static readonly Option<string> Host = new("--host")
    {
        Description = "The address to listen on. Any but loopback needs a key.",
        DefaultValueFactory = _ => "127.0.0.1",
    };
    private static readonly Option<int> Port = new("--port")
    {
        Description = "The port; 0 takes a free one.",
        DefaultValueFactory = _ => 7071,
    };
    private static readonly Option<string> Storage = new("--storage")
    {
        Description = "A storage connection string. The variable AzureWebJobsStorage keeps it out of the process list.",
    };
    private static readonly Option<string> Key = new("--key")
    {
        Description = "The key that callers must send. The variable FOOTHOLD_KEY keeps it out of the process list.",
    };
    private static readonly Option<int?> Threads = new("--threads")
    {
        Description = "How many steps to compute at once. The default is one for each core.",
    };
    private static readonly Option<bool> JsonLogs = new("--json-logs") { Description = "Log one JSON object a line." };
    private static readonly Option<bool> Verbose = new("--verbose") { Description = "Log every step." };

    public static Command Create()
    {
        var command = new Command(
            "serve",
            "Run the HTTP service and its schedules on a storage account or Azurite.\n"
                + "Example: foothold serve --storage UseDevelopmentStorage=true"
        )
        {
            Host,
            Port,
            Storage,
            Key,
            Threads,
            JsonLogs,
            Verbose,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        using var spans = SpanExport.Start();
        var least = parsed.GetValue(Verbose) ? LogLevel.Debug : LogLevel.Information;
        await using var host = new ServiceHost(Read(parsed), logging =>
            ConsoleLogs.Add(logging, parsed.GetValue(JsonLogs), least)
        );
        await host.ListenAsync();
        await host.WorkAsync();
        Console.WriteLine($"Listening on {host.Url.GetLeftPart(UriPartial.Authority)}");
        await host.WaitForShutdownAsync();
        return 0;
    }

    private static ServeOptions Read(ParseResult parsed)
    {
        var host = parsed.GetRequiredValue(Host);
        return new ServeOptions
        {
            Address = IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out var address)
                ? address
                : throw new InputException(
                    "--host",
                    null,
                    $"{Phrases.Quote(host)} is not an IP address.",
                    "Give one of this machine's, such as 127.0.0.1."
                ),
            Port = HostOptions.Port(parsed.GetValue(Port)),
            Key = parsed.GetValue(Key) ?? Environment.GetEnvironmentVariable("FOOTHOLD_KEY"),
            Settings = ServiceSettings.Read(Environment.GetEnvironmentVariable) with
            {
                Workers = HostOptions.Threads(parsed.GetValue(Threads)),
            },
            Backend = ReadBackend(parsed),
        };
    }

    private static Backend ReadBackend(ParseResult parsed)
    {
        var threads = HostOptions.Threads(parsed.GetValue(Threads));
        var recovery = ServiceSettings.Whole(Environment.GetEnvironmentVariable, "FOOTHOLD_RECOVERY_SECONDS", 10, 600);
        var account = StorageAccount.Read(
            name =>
                (name == StorageAccount.Setting ? parsed.GetValue(Storage) : null)
                ?? Environment.GetEnvironmentVariable(name),
            StorageAccount.ManagedIdentity
        );
        return Backend.Of(account, threads, TimeSpan.FromSeconds(recovery ?? 30));
    }
}

using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Foothold.Cli.Hosting;
using Foothold.Service;
using Foothold.Service.Scenarios;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Cli.Commands;

internal static class OpenCommand
{
    private static readonly Argument<string?> Folder = new("folder")
    {
        Description = "Where scenarios and runs are kept. The default is Foothold in your home folder.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<int> Port = new("--port") { Description = "The port. The default is any free one." };
    private static readonly Option<bool> NoBrowser = new("--no-browser")
    {
        Description = "Only print the page's address.",
    };
    private static readonly Option<int?> Threads = LocalRun.Threads();

    public static Command Create()
    {
        var command = new Command(
            "open",
            "Plan on a page in your browser, from your own files to a map.\nExample: foothold open my-plans"
        )
        {
            Folder,
            Port,
            NoBrowser,
            Threads,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var port = HostOptions.Port(parsed.GetValue(Port));
        var threads = HostOptions.Threads(parsed.GetValue(Threads));
        var settings = ServiceSettings.Read(Environment.GetEnvironmentVariable) with
        {
            HasSchedules = false,
            Workers = threads,
        };
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        using var folder = new StoreFolder(parsed.GetValue(Folder) ?? Path.Combine(home, "Foothold"));
        var options = new ServeOptions
        {
            Backend = Backend.Of(folder, threads),
            Port = port,
            Settings = settings,
        };
        await using var host = new ServiceHost(options, logging =>
            ConsoleLogs.Add(logging, json: false, LogLevel.Warning)
        );
        _ = Task.Run(ReviewWarmUp.Run);
        await host.ListenAsync();
        await host.WorkAsync();
        var address = host.Url.GetLeftPart(UriPartial.Authority);
        Console.WriteLine($"Listening on {address}");
        Console.WriteLine(
            $"Your work is kept in {folder.Root}. Ctrl-C closes the page; a run then goes on when you next open it."
        );
        if (!parsed.GetValue(NoBrowser))
        {
            Browse(address);
        }

        await host.WaitForShutdownAsync();
        return 0;
    }

    private static void Browse(string address)
    {
        try
        {
            using var browser = Process.Start(new ProcessStartInfo(address) { UseShellExecute = true });
        }
        catch (Win32Exception)
        {
            Console.WriteLine("No browser could be started. Open that address in yours.");
        }
    }
}

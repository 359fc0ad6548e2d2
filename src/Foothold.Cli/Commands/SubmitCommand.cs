using System.CommandLine;
using System.Text.Json;
using Foothold.Cli.Remote;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Storage;
using Foothold.Service;
using Foothold.Service.Runs;
using Foothold.Service.Scenarios;

namespace Foothold.Cli.Commands;

internal static class SubmitCommand
{
    private static readonly Argument<string> Scenario = LocalRun.Scenario();
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The folder for the results.",
        Required = true,
    };
    private static readonly Option<string> Url = new("--url")
    {
        Description = "The service. The default is FOOTHOLD_URL, or else http://127.0.0.1:7071.",
    };
    private static readonly Option<string> Key = new("--key")
    {
        Description = "The service's key. The variable FOOTHOLD_KEY keeps it out of the process list.",
    };
    private static readonly Option<string> Name = new("--name")
    {
        Description =
            "Store the scenario under this name, in place of any other. The default is made from its contents.",
    };
    private static readonly Option<string> Id = new("--id")
    {
        Description = "The run's id. The same command with the same id follows that run again.",
    };

    public static Command Create()
    {
        var command = new Command(
            "submit",
            "Send a scenario to a service, follow the run and fetch its results.\n"
                + "Example: foothold submit scenario.json --out results"
        )
        {
            Scenario,
            Out,
            Url,
            Key,
            Name,
            Id,
        };
        var options = new RunOptionSet(command);
        command.SetAction((parsed, _) => RunAsync(parsed, options.Read(parsed)));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, RunOptions options)
    {
        var url = parsed.GetValue(Url) ?? Environment.GetEnvironmentVariable("FOOTHOLD_URL") ?? "http://127.0.0.1:7071";
        if (!Uri.TryCreate(url, UriKind.Absolute, out var service) || service.Scheme is not ("http" or "https"))
        {
            throw new InputException(
                "--url",
                null,
                "This is not a web address.",
                "Give it whole, such as http://127.0.0.1:7071."
            );
        }

        var path = ScenarioPath.Find(parsed.GetRequiredValue(Scenario));
        var folder = Path.GetFullPath(parsed.GetRequiredValue(Out), Environment.CurrentDirectory);
        var bundle = ScenarioPacker.Pack(path, options);
        path.Protect(bundle.Files.Keys.Append(path.File), OutputFiles.In(folder));
        var name = Names.Check("--name", parsed.GetValue(Name) ?? DefaultName(path, bundle));

        // The id is ours, so that a request whose answer was lost can be sent again.
        var id = Names.CheckRunId(parsed.GetValue(Id) ?? RunKey.NewId(DateTimeOffset.UtcNow));
        using var client = new ServiceClient(
            service,
            parsed.GetValue(Key) ?? Environment.GetEnvironmentVariable("FOOTHOLD_KEY"),
            Console.Error
        );
        try
        {
            Directory.CreateDirectory(folder);
            await client.StoreScenarioAsync(name, bundle.ToZip());
            await client.StartAsync(id, new RunRequest { Scenario = name, Options = options });
            await Console.Error.WriteLineAsync(
                $"Run {id} is accepted. Ctrl-C stops it and fetches its best plan; --id {id} follows it again."
            );
            var run = new RemoteRun(client, id);
            return await run.FetchAsync(await run.FollowAsync(), folder);
        }
        catch (Exception error)
            when (error
                    is HttpRequestException
                        or TaskCanceledException
                        or JsonException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            var cause = error is JsonException ? "The answer did not come from Foothold. Check --url." : error.Message;
            await Console.Error.WriteLineAsync($"error: {cause}");
            return 1;
        }
    }

    /// <summary>The digest keeps one user's upload from replacing another's, or one that a schedule runs.</summary>
    private static string DefaultName(ScenarioPath path, ScenarioBundle bundle)
    {
        var folder = string.Concat(
            new DirectoryInfo(Path.Combine(".", path.Folder)).Name.Where(char.IsAsciiLetterOrDigit).Take(40)
        );
        return $"{(folder.Length > 0 ? folder : "scenario")}-{bundle.Digest[..12]}";
    }
}

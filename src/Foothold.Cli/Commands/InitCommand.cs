using System.CommandLine;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Starting;

namespace Foothold.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var table = new Argument<string[]>("files")
        {
            Description =
                "Your table or GIS layer of patches, your rasters, or both. cost=prices.tif says what a raster holds.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var parcels = new Option<string?>("--parcels")
        {
            Description = "Your table or layer of parcels, if they are not the patches themselves.",
            HelpName = "file",
        };
        var surveys = new Option<string?>("--surveys")
        {
            Description =
                "Your surveys of several years, to fit the model to. They are also recognised among the files.",
            HelpName = "file",
        };
        var layer = new Option<string?>("--layer")
        {
            Description = "The sheet or layer that holds the patches, if the file has several.",
            HelpName = "name",
        };
        var output = new Option<string?>("--out")
        {
            Description = "The scenario file to write. Default: scenario.json beside your file.",
            HelpName = "file",
        };
        var example = new Option<string?>("--example")
        {
            Description = "Write the synthetic woodpecker example to this folder instead.",
            HelpName = "folder",
        };
        var command = new Command(
            "init",
            "Write a scenario to start from. No file is ever replaced.\nExample: foothold init ponds.xlsx"
        )
        {
            table,
            parcels,
            surveys,
            layer,
            output,
            example,
        };
        command.SetAction(parsed =>
        {
            switch (parsed.GetValue(table), parsed.GetValue(example))
            {
                case (null or [], { Length: > 0 } folder)
                    when (
                        parsed.GetValue(parcels)
                        ?? parsed.GetValue(surveys)
                        ?? parsed.GetValue(layer)
                        ?? parsed.GetValue(output)
                    )
                        is null:
                    var written = PackagedExample.Write(folder);
                    Console.WriteLine(
                        "Wrote the example. "
                            + $"Next: foothold plan {Quoted(written)} --out {Quoted(Path.Combine(folder, "plan"))}"
                    );
                    break;
                case ([{ Length: > 0 } file, ..] files, null):
                    var path = parsed.GetValue(output) is { Length: > 0 } given
                        ? given
                        : Path.Combine(Path.GetDirectoryName(Starter.PathIn(file)) ?? "", "scenario.json");
                    var guesses = Starter.WriteFor(
                        files,
                        parsed.GetValue(parcels),
                        parsed.GetValue(layer),
                        path,
                        parsed.GetValue(surveys)
                    );
                    Advise(path, guesses);
                    break;
                default:
                    throw new InputException(
                        "init",
                        null,
                        "It takes either a file of patches, or --example alone.",
                        "Try: foothold init ponds.xlsx, or foothold init --example demo."
                    );
            }
        });
        return command;
    }

    private static void Advise(string path, IReadOnlyList<Guess> guesses)
    {
        var hasPlaceholders = File.ReadAllText(path).Contains(StarterText.Placeholders, StringComparison.Ordinal);
        Console.WriteLine(
            hasPlaceholders
                ? $"Wrote {path}. Its model holds placeholders: put in the numbers for your species."
                : $"Wrote {path}. Its model will be fitted to the surveys."
        );
        var log = new ReadLog();
        var tasks = Tasks(path, log);
        foreach (var warning in guesses.Select(guess => guess.Text).Union(log.Warnings))
        {
            Console.WriteLine($"warning: {Phrases.Printable(warning)}");
        }

        tasks.ForEach(task => Console.WriteLine($"to do: {task}"));
        Console.WriteLine($"Next: foothold check {Quoted(path)}");
    }

    private static List<string> Tasks(string path, ReadLog log)
    {
        try
        {
            var patches = ScenarioReader.ReadFile(path, log).Landscape.Patches;
            return patches.Any(patch => patch.Occupied) ? [] : ["say which patches are occupied."];
        }
        catch (InputException open)
        {
            return [.. open.Problems.Select(problem => $"{problem}")];
        }
    }

    private static string Quoted(string path) => path.Contains(' ', StringComparison.Ordinal) ? $"\"{path}\"" : path;
}

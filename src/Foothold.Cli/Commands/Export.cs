using System.CommandLine;
using System.IO.Compression;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Cli.Commands;

/// <summary>What the commands that write a scenario's training samples to one file share.</summary>
internal static class Export
{
    /// <param name="unsupported">Names what the file cannot hold of a scenario, or gives null.</param>
    public static Command Define(
        string name,
        string description,
        string[] flags,
        Func<Scenario, string?> unsupported,
        Action<Stream, ConservationConfig, ConservationInstance> write
    )
    {
        var input = LocalRun.Scenario();
        var output = new Option<string>("--out")
        {
            Description = "The file to write; gzipped if its name ends in .gz.",
            Required = true,
        };
        var command = new Command(name, description) { input, output };
        var options = new RunOptionSet(command, flags);
        command.SetAction(parsed =>
        {
            var scenarioFile = parsed.GetRequiredValue(input);
            var path = parsed.GetRequiredValue(output);
            var config = ConservationConfig.From(ScenarioReader.ReadFile(scenarioFile), options.Read(parsed));
            if (unsupported(config.Scenario) is { } feature)
            {
                throw new InputException(
                    scenarioFile,
                    null,
                    $"{name} cannot be combined with {feature}.",
                    "Leave that out of the scenario."
                );
            }

            config = config with { Scenario = ModelFits.Needed(config.Scenario) };
            var scenario = config.Scenario;

            ScenarioPath.Find(scenarioFile).Protect(scenario.Inputs.Select(file => file.Path), [path]);
            using (var stream = Open(path))
            {
                write(stream, config, new ConservationInstance(scenario));
            }

            Console.WriteLine($"Wrote {path} (samples: {scenario.Samples}, years: {scenario.Horizon}).");
        });
        return command;
    }

    public static Stream Open(string path)
    {
        try
        {
            var full = Path.GetFullPath(path);
            Directory.CreateDirectory(Path.GetDirectoryName(full) ?? full);
            var file = File.Create(full);
            return path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                ? new GZipStream(file, CompressionLevel.Optimal)
                : file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                null,
                $"The file cannot be written: {error.Message}",
                "Name a file in a folder that you may write to."
            );
        }
    }
}

using System.CommandLine;
using System.Diagnostics;
using Foothold.Core.Decomposition;
using Foothold.Formats.Results;

namespace Foothold.Cli.Commands;

/// <summary>
/// What the commands that solve on this machine share: the output folder, progress, Ctrl-C and the summary.
/// </summary>
internal static class LocalRun
{
    public static Command Define(
        string name,
        string description,
        Argument<string> input,
        string[] flags,
        Func<Planner, string, RunOptions, CancellationToken, RunResult> run
    )
    {
        var output = new Option<string>("--out") { Description = "The folder for the results.", Required = true };
        var threads = Threads();
        var command = new Command(name, description) { input, output, threads };
        var options = new RunOptionSet(command, flags);
        command.SetAction(parsed =>
        {
            using var stop = new Interruption();
            using var process = Process.GetCurrentProcess();
            RunResult result;
            using (var progress = new ProgressDisplay(process.StartTime))
            {
                var planner = new Planner
                {
                    OutputFolder = parsed.GetRequiredValue(output),
                    Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                    Progress = progress,
                    Started = process.StartTime,
                };
                result = run(planner, parsed.GetRequiredValue(input), options.Read(parsed), stop.Token);
            }

            Console.WriteLine(ResultSummary.Text(result).TrimEnd());
            Console.WriteLine(
                $"\nOpen {Path.Combine(parsed.GetRequiredValue(output), "report.html")}; "
                    + "the figures are in result.json beside it."
            );
            if (result is { Shortfall: { } shortfall, StopReason: not StopReasons.Cancelled })
            {
                throw new InputException(parsed.GetRequiredValue(input), "target", shortfall, "Allow more time.");
            }
        });
        return command;
    }

    public static Argument<string> Scenario() =>
        new("scenario") { Description = "The scenario file, or a folder that holds scenario.json." };

    public static Option<int?> Threads() =>
        new("--threads") { Description = "How many cores to use (default: all). The result is the same." };
}

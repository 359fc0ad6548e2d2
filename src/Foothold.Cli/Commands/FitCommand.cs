using System.CommandLine;
using Foothold.Formats;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Cli.Commands;

internal static class FitCommand
{
    private const int MostSeconds = 1_000_000;

    public static Command Create()
    {
        var input = LocalRun.Scenario();
        var output = new Option<string>("--out")
        {
            Description = "The folder for fit.json and report.html.",
            Required = true,
        };
        var timeLimit = new Option<double?>("--time-limit")
        {
            Description = "Seconds after which the fit is cut short, and says so (default: no limit).",
        };
        var threads = LocalRun.Threads();
        var command = new Command(
            "fit",
            "Fit the model to the surveys, and say whether it deserves trust.\n"
                + "Example: foothold fit scenario.json --out fit"
        )
        {
            input,
            output,
            threads,
            timeLimit,
        };
        command.SetAction(parsed =>
        {
            var (file, folder) = (parsed.GetRequiredValue(input), parsed.GetRequiredValue(output));
            var limit = parsed.GetValue(timeLimit);
            var cores = parsed.GetValue(threads) ?? Environment.ProcessorCount;
            var problems = new OptionProblems();
            problems.Require(cores >= 1, "threads", cores, "Give 1 or more.");
            problems.Require(
                limit is null or (> 0 and <= MostSeconds),
                "time-limit",
                limit,
                $"Give seconds, above 0 and up to {MostSeconds:N0}."
            );
            problems.ThrowIfAny();

            using var clock = new AwakeClock(TimeProvider.System);
            using var timer = new CancellationTokenSource(
                limit is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan,
                clock
            );
            using var interruption = new Interruption();
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, interruption.Token);
            using var display = new StepDisplay("reading the files");
            var scenario = ScenarioReader.ReadFile(file);
            ScenarioPath.Find(file).Protect(scenario.Inputs.Select(read => read.Path), OutputFiles.In(folder));
            if (File.Exists(Path.Combine(folder, OutputFiles.Result)))
            {
                throw new InputException(
                    folder,
                    null,
                    "The folder holds a plan, whose report would be replaced.",
                    "Name another folder."
                );
            }

            scenario = new ModelFits(cores, display).OfAllSurveys(scenario, stop.Token);
            FolderStore.Publish(folder, RunOutputs.RenderFits(scenario));
            Console.WriteLine(FitSummary.Text(scenario));
            Console.WriteLine($"\nOpen {Path.Combine(folder, "report.html")}; the figures are in fit.json beside it.");
        });
        return command;
    }
}

using System.CommandLine;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;

namespace Foothold.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var file = LocalRun.Scenario();
        var plans = new Option<string[]>("--plan")
        {
            Description = "A result.json, a plan.csv or a list of parcel ids. Give it twice to compare two plans.",
            Required = true,
            HelpName = "file",
        };
        var against = new Option<string?>("--against")
        {
            Description = "A second plan to compare with, on the same samples.",
            HelpName = "file",
        };
        var samples = new Option<int>("--validation-samples", "--samples")
        {
            Description = "How many fresh samples to use.",
            DefaultValueFactory = _ => Sampling.DefaultFresh,
        };
        var training = new Option<int?>("--training-samples")
        {
            Description = "For a scenario with cascades and no model: how many of them to pass over.",
        };
        var threads = LocalRun.Threads();
        var json = new Option<bool>("--json") { Description = "Print JSON in place of sentences." };
        var command = new Command(
            "evaluate",
            "Score your own plan on fresh samples, or compare two.\n"
                + "Example: foothold evaluate scenario.json --plan ours.txt --against results/plan.csv"
        )
        {
            file,
            plans,
            against,
            samples,
            training,
            threads,
            json,
        };
        var options = new RunOptionSet(command, "--budget", "--seed", "--horizon");
        command.SetAction(parsed =>
        {
            var count = parsed.GetValue(samples);
            var passedOver = parsed.GetValue(training);
            var workers = parsed.GetValue(threads) ?? Environment.ProcessorCount;
            var problems = new OptionProblems();
            problems.Require(
                count is >= 2 and <= Sampling.MostFresh,
                "validation-samples",
                count,
                $"Give 2 to {Sampling.MostFresh:N0}."
            );
            problems.Require(passedOver is null or >= 0, "training-samples", passedOver, "Give 0 or more.");
            problems.Require(workers >= 1, "threads", workers, "Give 1 or more.");
            problems.ThrowIfAny();
            string[] paths =
            [
                .. parsed.GetRequiredValue(plans),
                .. parsed.GetValue(against) is { } second ? [second] : Array.Empty<string>(),
            ];
            if (paths.Length > 2)
            {
                throw new InputException(
                    plans.Name,
                    null,
                    $"{paths.Length} plans were given.",
                    "Give one to score it, or two to compare them."
                );
            }

            // With a model the fresh samples are drawn, so the length of the supplied cascades is no limit.
            var read = ScenarioReader.ReadFile(parsed.GetRequiredValue(file));
            var scenario = ConservationConfig
                .From(read.Model is null ? read : read with { Cascades = null }, options.Read(parsed))
                .Scenario;
            var evaluation = Scoring.Evaluate(
                new ConservationInstance(ModelFits.Needed(scenario)),
                [.. paths.Select(path => ReadPlan(path, scenario))],
                count,
                passedOver,
                workers
            );
            parsed.InvocationConfiguration.Output.WriteLine(
                parsed.GetValue(json) ? evaluation.ToJson() : evaluation.ToText()
            );
        });
        return command;
    }

    private static PlanFile ReadPlan(string path, Scenario scenario)
    {
        using var stream = new FolderFiles("").Open(path)
            ?? throw new InputException(
                path,
                null,
                "There is no such file.",
                "Give the path of a result.json, a plan.csv or a list of parcel ids."
            );
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return PlanFile.Read(path, bytes.ToArray(), scenario.Landscape, readsYears: scenario.Instalments.Count > 0);
    }
}

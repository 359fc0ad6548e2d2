using System.CommandLine;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Cli.Commands;

internal static class EvaluateCommand
{
    private const int MostSamples = 1_000_000;

    public static Command Create()
    {
        var file = LocalRun.Scenario();
        var plans = new Option<string[]>("--plan") { Description = "A result.json, a plan.csv or a list of parcel ids. Give it twice to compare two plans.", Required = true, HelpName = "file" };
        var against = new Option<string?>("--against") { Description = "A second plan to compare with, on the same samples.", HelpName = "file" };
        var samples = new Option<int>("--validation-samples", "--samples") { Description = "How many fresh samples to use.", DefaultValueFactory = _ => 2000 };
        var training = new Option<int?>("--training-samples") { Description = "For a scenario with cascades and no model: how many of them to pass over." };
        var seed = new Option<long?>("--seed") { Description = "The seed of every random draw." };
        var horizon = new Option<int?>("--horizon") { Description = "The year in which occupied patches are counted." };
        var budget = new Option<string?>("--budget") { Description = "The budget that the plan's cost is compared with." };
        var threads = new Option<int?>("--threads") { Description = "How many cores to use (default: all). The result is the same." };
        var json = new Option<bool>("--json") { Description = "Print JSON in place of sentences." };
        var command = new Command("evaluate", "Score your own plan on fresh samples, or compare two.\nExample: foothold evaluate scenario.json --plan ours.txt --against results/plan.csv")
        {
            file, plans, against, samples, training, seed, horizon, budget, threads, json,
        };
        command.SetAction(parsed =>
        {
            int? Within(Option option, int? value, int least, int most) => value < least || value > most
                ? throw new InputException(option.Name, null, $"{value} cannot be used.", $"Give a whole number from {least} to {most:N0}.")
                : value;
            var count = Within(samples, parsed.GetValue(samples), 2, MostSamples)!.Value;
            var passedOver = Within(training, parsed.GetValue(training), 0, MostSamples);
            var workers = Within(threads, parsed.GetValue(threads), 1, 1024) ?? Environment.ProcessorCount;
            var years = Within(horizon, parsed.GetValue(horizon), 1, Limits.Years);
            string[] paths = [.. parsed.GetRequiredValue(plans), .. parsed.GetValue(against) is { } second ? [second] : Array.Empty<string>()];
            if (paths.Length > 2)
            {
                throw new InputException(plans.Name, null, $"{paths.Length} plans were given.", "Give one to score it, or two to compare them.");
            }

            var scenario = ScenarioReader.ReadFile(parsed.GetRequiredValue(file));
            scenario = scenario with
            {
                Seed = parsed.GetValue(seed) ?? scenario.Seed,
                Horizon = years ?? scenario.Horizon,
                Budget = parsed.GetValue(budget) is not { } amount ? scenario.Budget
                    : Budget.Parse(amount) ?? throw new InputException(budget.Name, null, "This is not a budget.", "Give an amount, or a percentage such as 10%."),
            };

            // With a model the fresh samples are drawn, so the length of the supplied cascades is no limit.
            ScenarioRules.Check(scenario.Model is null ? scenario : scenario with { Cascades = null });
            var evaluation = Evaluation.Of(scenario, [.. paths.Select(path => ReadPlan(path, scenario.Landscape))], count, passedOver, workers);
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? evaluation.ToJson() : evaluation.ToText());
        });
        return command;
    }

    private static PlanFile ReadPlan(string path, Landscape landscape)
    {
        using var stream = new FolderFiles("").Open(path)
            ?? throw new InputException(path, null, "There is no such file.", "Give the path of a result.json, a plan.csv or a list of parcel ids.");
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return PlanFile.Read(path, bytes.ToArray(), landscape);
    }
}

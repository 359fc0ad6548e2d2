using Foothold.Core.Decomposition;
using Foothold.Core.Goals;
using Foothold.Formats.Results;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Refuses the options that only the expected value supports.</summary>
internal static class GoalOptions
{
    // A task holds every training sample, at four bytes for each patch and year.
    private const long MostPatchYears = 300_000_000;

    public static void Check(ConservationConfig config, RunOptions options, OptionProblems problems)
    {
        if (config.Goal.IsPlain)
        {
            return;
        }

        var name = DecisionSummary.NameOf(config.Goal.Objective) is { } objective
            ? $"the objective {objective}"
            : "risk";
        (string Option, object? Value)[] unsupported =
        [
            ("method", config.Settings.Solve.Method is Method.Dd or Method.Exact ? null : options.Method),
            ("replicates", config.Replicates > 1 ? options.Replicates : null),
            ("cluster-size", options.ClusterSize),
            ("clustering", options.Clustering),
            ("integer-partition", options.IntegerPartition == true ? "true" : null),
            ("threshold", options.Threshold),
            ("alternatives", options.Alternatives > 0 ? options.Alternatives : null),
            (
                "budgets",
                config.IsSweep && config.Goal.Objective == Objective.LeastCost ? string.Join(',', config.Budgets) : null
            ),
        ];
        foreach (var (option, value) in unsupported)
        {
            problems.Require(value is null, option, value, $"It cannot be combined with {name}: leave it out.");
        }

        var most = Math.Max(1, MostPatchYears / config.PatchYears);
        problems.Require(
            config.IsAuto || config.Scenario.Samples <= most,
            "samples",
            config.Scenario.Samples,
            $"With {name}, this landscape has room for {most:N0}. Give fewer, or auto."
        );
    }
}

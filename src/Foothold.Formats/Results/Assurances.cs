using Foothold.Core.Decomposition;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>How good a plan is known to be, in words. The terminal and the report share the sentences.</summary>
internal static class Assurances
{
    /// <summary>"Within" a wider gap than this would read as praise.</summary>
    private const double WideGap = 0.15;

    /// <summary>Over all futures or in cost. Null if only a bound on the training samples' value is known.</summary>
    public static string? Of(RunResult result) =>
        result switch
        {
            { CostBound: { } bound } => OfCost(result, bound),
            { TrueGap: { } gap } => OfValue(result, gap),
            _ => null,
        };

    public static string Of(RunResult result, ReplicateSummary replicates)
    {
        var claim =
            result.Objective == DecisionSummary.LeastCost
                ? $"no plan that truly meets the targets costs more than {Money(Math.Ceiling(replicates.GapLimit))} less"
                : $"no plan within budget is truly more than {ValueAtMost(replicates.GapLimit)} better";
        return $"With 95% confidence, {claim} than this one ({Count(replicates.Count, "replicate")}).";
    }

    private static string OfValue(RunResult result, TrueGap gap)
    {
        var limit = $"{ValueAtMost(gap.Limit)} {(result.Objective is null ? result.Unit : "times a target")}";
        return gap switch
        {
            { Limit: 0 } => "No plan within the budget can do better.",
            { Share: > WideGap } => "The run could not show how good this plan is: it cannot rule out that another "
                + $"beats it by {limit}, a true gap of {PercentAtMost(gap.Share)}. {Help(result)}",
            _ => $"This plan is within {PercentAtMost(gap.Share)} of the best possible: "
                + $"with {Percent(gap.Confidence)} confidence, "
                + $"no plan within the budget beats it by more than {limit}.",
        };
    }

    private static string OfCost(RunResult result, double bound)
    {
        if (result.Gap > WideGap)
        {
            return "The run could not show how near the least cost this plan is: it cannot rule out that another "
                + $"meets the targets for {Money(bound)}, which is {PercentAtMost(result.Gap)} less. {Help(result)}";
        }

        var basis = result.TrueGap is { } gap
            ? $"With {Percent(gap.Confidence)} confidence"
            : $"On the {Count(result.Samples, "training sample")}";
        var margin = result.Gap > 1e-9 ? $", which is {PercentAtMost(result.Gap)} below this one" : "";
        return $"{basis}, no plan meets the targets for less than {Money(bound)}{margin}.";
    }

    private static string Help(RunResult result) =>
        result switch
        {
            { Method: "greedy" } => "The default method seeks a narrow gap, and greedy does not.",
            { StopReason: StopReasons.Gap } => "Ask for a smaller gap.",
            { StopReason: StopReasons.IterationLimit } => "Allow more iterations.",
            { StopReason: StopReasons.Finished } => "Plan afresh, and not from an earlier run.",
            { StopReason: StopReasons.Stalled } => "More time would hardly help. Fewer dates or species, a shorter "
                + "horizon or less unequal weights would, and so would planning on a number of samples.",
            _ => "Allow more time.",
        };
}

using Foothold.Core.Decomposition;
using Foothold.Core.Goals;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Runs.Conservation;

/// <summary>Says that a search for the least cost has no plan that meets the targets, and what can be had.</summary>
/// <remarks>A target is called out of reach only on a bound, or on fresh futures on a confidence limit.</remarks>
internal static class MissedTargets
{
    /// <summary>The sentence that leads the answer. Null if the targets are met, or the goal is another.</summary>
    public static string? Shortfall(ConservationConfig config, GoalState solve)
    {
        if (config.Goal.Objective != Objective.LeastCost || solve.Best.MeetsTargets)
        {
            return null;
        }

        var budget = Figures.Money(config.BudgetOf(0));
        var targets = config.Goal.Targets.Length switch
        {
            1 => "the target",
            2 => "both targets",
            var count => $"all {count} targets",
        };
        var when = solve.StopReason is null or StopReasons.TimeLimit or StopReasons.Cancelled
            ? " before the run was stopped"
            : "";
        var basis = config.IsAuto ? "" : $" on the {Phrases.Count(config.Scenario.Samples, "training sample")}";
        return solve.Bound < Goal.Met
            ? $"No plan within {budget} meets {targets}{basis}."
            : $"No plan within {budget} was shown to meet {targets}{when}.";
    }

    /// <exception cref="InputException">
    /// A search for the least cost has ended, and no plan meets the targets.
    /// </exception>
    public static void ThrowIfFinal(ConservationConfig config, GoalState solve)
    {
        var hasEnded = solve.StopReason is not (null or StopReasons.TimeLimit or StopReasons.Cancelled);
        if (!hasEnded || Shortfall(config, solve) is not { } shortfall)
        {
            return;
        }

        var scenario = config.Scenario;
        var targets = scenario.Goal.Targets;
        var most = solve.Everything is { High: < Goal.Met } everything
            ? everything.MeansAtMost ?? everything.Means
            : null;
        var means = most ?? solve.Best.Means;
        var worst = Enumerable.Range(0, targets.Length).MinBy(species => means[species] / targets[species]);
        var missed = Enumerable
            .Range(0, targets.Length)
            .Where(species => species == worst || means[species] < Goal.Met * targets[species]);
        throw new InputException([.. missed.Select(ProblemOf)]);

        InputProblem ProblemOf(int species, int place)
        {
            var name = scenario.Species[species].Name is { Length: > 0 } given ? Phrases.Safe(given) : "the species";
            var target = $"The target of {Phrases.Amount(targets[species])} for {name}";
            var limit = config.SeeksExpectation ? "it would reach no more than" : "the most is";
            var nearest = Figures.Value(means[species]);
            var cause = (most, solve.Bound < Goal.Met) switch
            {
                (not null, _) =>
                    $"{target} is out of reach: with everything bought, {limit} {Figures.ValueAtMost(means[species])}.",
                (_, true) when targets.Length == 1 => $"{target} is out of reach within the budget: "
                    + $"the plan that comes nearest to all targets gives it {nearest}.",
                (_, true) =>
                    $"{target} is missed by the plan that comes nearest to all targets, which gives it {nearest}.",
                _ => $"{target} may yet be within reach. The nearest plan that was found gives it about {nearest}.",
            };
            return new(
                scenario.Origin.ScenarioFile,
                "target",
                place == 0 ? $"{shortfall} {cause}" : cause,
                $"Lower it{(most is null ? ", raise the budget" : "")}, or set \"objective\": "
                    + "\"worstSpecies\" to come as near as can be."
            );
        }
    }
}

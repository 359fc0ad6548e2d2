using Foothold.Core.Decomposition;
using Foothold.Core.Goals;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>Says which targets are out of reach, and what can be had.</summary>
internal static class MissedTargets
{
    /// <exception cref="InputException">
    /// A search for the least cost has ended, and no plan meets the targets.
    /// </exception>
    public static void ThrowIfFinal(Scenario scenario, GoalState solve)
    {
        var hasEnded = solve.StopReason is not (null or StopReasons.TimeLimit or StopReasons.Cancelled);
        if (
            scenario.Goal.Objective != Objective.LeastCost
            || !hasEnded
            || solve.Best.MeetsTargets
            || solve.Everything is not { } everything
        )
        {
            return;
        }

        var targets = scenario.Goal.Targets;
        var isHopeless = everything.Score < Goal.Met;
        var means = isHopeless ? everything.Means : solve.Best.Means;
        var worst = Enumerable.Range(0, targets.Length).MinBy(species => means[species] / targets[species]);
        var missed = Enumerable
            .Range(0, targets.Length)
            .Where(species => species == worst || means[species] < Goal.Met * targets[species]);
        throw new InputException([.. missed.Select(ProblemOf)]);

        InputProblem ProblemOf(int species)
        {
            var name = scenario.Species[species].Name is { Length: > 0 } given ? Phrases.Safe(given) : "the species";
            var (target, most) = (Phrases.Amount(targets[species]), Figures.Value(means[species]));
            var cause = (isHopeless, solve.Bound < Goal.Met) switch
            {
                (true, _) =>
                    $"The target of {target} for {name} is out of reach: with everything bought, the most is {most}.",
                (_, true) => $"The target of {target} for {name} is out of reach within the budget: "
                    + $"the plan that comes nearest to all targets gives it {most}.",
                _ => $"No plan within the budget was shown to reach the target of {target} for {name}: "
                    + $"the nearest gives it {most}.",
            };
            return new(
                scenario.Origin.ScenarioFile,
                "target",
                cause,
                $"Lower it{(isHopeless ? "" : ", raise the budget")}, or set \"objective\": "
                    + "\"worstSpecies\" to come as near as can be."
            );
        }
    }
}

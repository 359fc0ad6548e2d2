using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Objectives;
using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Runs.Conservation;

/// <summary>Says that a search for the least cost has no plan that meets the targets, and what can be had.</summary>
/// <remarks>A target is called out of reach only on a bound, or on fresh futures on a confidence limit.</remarks>
internal static class MissedTargets
{
    private const int MostFutures = 500;

    /// <summary>The sentence that leads the answer. Null if the targets are met, or the goal is another.</summary>
    public static string? Shortfall(ConservationConfig config, Solution solution)
    {
        if (!config.Scenario.Objective.SeeksLeastCost || solution.MeetsTargets)
        {
            return null;
        }

        var budget = Figures.Money(config.Spending.BudgetOf(0));
        var targets = config.Scenario.Species.Count switch
        {
            1 => "the target",
            2 => "both targets",
            var count => $"all {count} targets",
        };
        var when = solution.WasInterrupted ? " before the run was stopped" : "";
        var basis = config.Scenario.AutoSamples
            ? ""
            : $" on the {Phrases.Count(config.Scenario.Samples, "training sample")}";
        return solution.Evidence?.Ceiling < Objective.Met
            ? $"No plan within {budget} meets {targets}{basis}."
            : $"No plan within {budget} was shown to meet {targets}{when}.";
    }

    /// <exception cref="InputException">
    /// A search for the least cost has ended, and no plan meets the targets.
    /// </exception>
    public static void ThrowIfFinal(ConservationRun run, Solution[] solutions, CancellationToken stop)
    {
        if (solutions.Any(solution => solution.MeetsTargets || solution.WasInterrupted))
        {
            return;
        }

        var config = run.Config;
        var scenario = config.Scenario;
        var targets = Array.ConvertAll(scenario.Objective.Weights, weight => 1 / weight);
        var (nearestPlan, everything) = Reach(run, solutions[0].Plan, stop);
        var most = everything.Zip(targets).Any(pair => pair.First < Objective.Met * pair.Second) ? everything : null;
        var solution = most is null ? solutions[0] : solutions[0] with { Evidence = GapEvidence.Below(0) };
        var shortfall = Shortfall(config, solution);
        var means = most ?? nearestPlan;
        var worst = Enumerable.Range(0, targets.Length).MinBy(species => means[species] / targets[species]);
        var missed = Enumerable
            .Range(0, targets.Length)
            .Where(species => species == worst || means[species] < Objective.Met * targets[species]);
        throw new InputException([.. missed.Select(ProblemOf)]);

        InputProblem ProblemOf(int species, int place)
        {
            var name = scenario.Species[species].Name is { Length: > 0 } given ? Phrases.Safe(given) : "the species";
            var target = $"The target of {Phrases.Amount(targets[species])} for {name}";
            var limit = config.SeeksExpectation ? "it would reach no more than" : "the most is";
            var nearest = Figures.Value(means[species]);
            var cause = (most, solution.Evidence?.Ceiling < Objective.Met) switch
            {
                (not null, _) =>
                    $"{target} is out of reach: with everything bought, {limit} {Figures.ValueAtMost(means[species])}.",
                (_, true) when targets.Length == 1 => $"{target} is out of reach within the budget: "
                    + $"the nearest plan that was found gives it {nearest}.",
                (_, true) => $"{target} is missed by the nearest plan that was found, which gives it {nearest}.",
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

    // By species: what a plan gives it, and the most that everything would. On fresh futures that is a confidence
    // limit.
    private static (double[] Plan, double[] Everything) Reach(ConservationRun run, int[] plan, CancellationToken stop)
    {
        var problem = run.ProblemOf(0);
        var isSampled = run.Config.SeeksExpectation;
        int[][] plans = [problem.Market.ParcelsOf(plan), problem.Market.ParcelsOf(problem.Market.Fullest)];
        var outcomes = isSampled
            ? run.Scorer.Outcomes(plans, SamplePurpose.Validation, new SampleRange(0, MostFutures), stop)
            : run.Scorer.Outcomes(plans, SamplePurpose.Training, problem.Futures.Training, CancellationToken.None);
        var held = run.Instance.Expansion.HeldBy(plans[1]);
        var risk = RiskShare.OfValidation.Among(held.Length);
        double Most(double top, int species) =>
            isSampled ? risk.UpperLimit(Moments.Of(outcomes.Of(1, species)), top) : outcomes.Of(1, species).Average();
        return ([.. held.Select((_, species) => outcomes.Of(0, species).Average())], [.. held.Select(Most)]);
    }
}

using Foothold.Core.Cascades;
using Foothold.Core.Cuts;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;

namespace Foothold.Core.Goals;

/// <summary>What a slice of branch-and-cut under a goal leaves.</summary>
/// <param name="Plan">
/// The highest, or for the least cost the cheapest that meets the targets. Null if it saw none.
/// </param>
/// <param name="RootBound">On the score of every plan in the market that was searched.</param>
internal sealed record TreeSlice(int[]? Plan, byte[] Frontier, double RootBound);

/// <summary>
/// Branch-and-cut under a goal, by which it judges plans. By species, the relaxation takes the least of their ratios.
/// For a risk it takes one weighted sum of the samples; every node's bound holds for the goal, so the weights may
/// change between slices.
/// </summary>
/// <param name="circuits">By measure and sample.</param>
internal sealed class GoalTree(GoalProblem problem, Circuit[][] circuits, Effort effort)
{
    private const double Precision = 1e-3;
    private const int Kicks = 10;

    private readonly Goal goal = problem.Goal;

    // One for each species, or else for each sample.
    private readonly PlanEvaluator[] evaluators = problem.Goal.IsBySpecies
        ? Array.ConvertAll(circuits, samples => new PlanEvaluator(samples, problem.Market.Lots, effort))
        : Array.ConvertAll(circuits[0], sample => new PlanEvaluator([sample], problem.Market.Lots, effort));

    /// <param name="share">Of the state's open nodes, from 0.</param>
    public TreeSlice Explore(GoalState state, int share, int shares, long work)
    {
        var isCutting = problem.SeeksLeastCost && state.Best.MeetsTargets;
        var market = isCutting ? problem.SpaceAt(GoalLoop.BudgetToRuleOut(problem, state)).Market : problem.Market;
        int[]? cheapest = null;
        var objective = ObjectiveOf(state.Weights, market);
        using var tree = new BranchAndCut(
            objective,
            [.. objective.Samples.Select(sample => new BlockerPool(sample))],
            effort
        )
        {
            Threshold = isCutting ? Goal.Met - 1e-12 : null,
            Seen = plan =>
                cheapest =
                    plan.Score >= Goal.Met && (cheapest is null || market.CostOf(plan.Lots) < market.CostOf(cheapest))
                        ? plan.Lots
                        : cheapest,
        };
        tree.Offer([]);
        tree.Offer(tree.Search.Climb(tree.Search.Repair(state.Best.Lots, [])).Lots);
        var root = tree.Start(Precision);
        tree.SearchCorridors(Kicks, work / 4, SplitMix.Derive((ulong)state.Rounds, (ulong)share));
        var frontier = state.Frontier is { } stored ? Frontier.FromBytes(stored).Share(share, shares) : root;

        // Until a plan meets the targets, a bound near the best score does not say whether one can.
        var tolerance = new Tolerance(problem.SeeksLeastCost && state.Bound >= Goal.Met ? 0 : problem.Settings.Gap);
        frontier = problem.SeeksLeastCost && cheapest is not null ? frontier : tree.Explore(frontier, tolerance, work);
        var found = isCutting ? cheapest : tree.Best.Lots;
        return new TreeSlice(found is null ? null : Tidy(tree.Search, found), frontier.ToBytes(), root.Bound);
    }

    private int[] Tidy(LocalSearch search, int[] plan)
    {
        plan = search.Trim(search.Score(plan)).Lots;
        while (problem.SeeksLeastCost && !effort.Stopped)
        {
            var scores = Judge(plan, Array.ConvertAll(plan, lot => new[] { lot }));
            var spare = plan.Where((_, place) => scores[place] >= Goal.Met).ToList();
            if (spare.Count == 0)
            {
                break;
            }

            plan = [.. plan.Except([spare.MaxBy(lot => problem.Market.Costs[lot])])];
        }

        return plan;
    }

    private SampleObjective ObjectiveOf(double[]? weights, Market market)
    {
        var samples = circuits[0].Length;
        weights ??= [.. evaluators.Select(_ => 1.0 / evaluators.Length)];
        var weighted = circuits.SelectMany(
            (all, species) =>
                all.Select(
                    (circuit, sample) =>
                        (
                            circuit.Graph,
                            Factor: goal.IsBySpecies ? 1 / goal.Targets[species] / samples : weights[sample]
                        )
                )
        );
        Circuit[] scaled =
        [
            .. weighted
                .Where(one => one.Factor > 0)
                .Select(one => new Circuit(
                    one.Graph with
                    {
                        Weights = Array.ConvertAll(one.Graph.Weights, weight => weight * one.Factor),
                    },
                    market.Lots
                )),
        ];
        return new SampleObjective(scaled, market)
        {
            Judge = Judge,
            SumOf = goal.Measures > 1 ? [.. scaled.Select((_, place) => place / samples)] : null,
        };
    }

    public double[] Judge(int[] plan, IReadOnlyList<int[]> changes)
    {
        var totals = Array.ConvertAll(evaluators, evaluator => evaluator.ValuesNear(plan, changes));
        double ScoreOf(int change) =>
            goal.IsBySpecies
                ? totals.Select((total, species) => total[change] / circuits[0].Length / goal.Targets[species]).Min()
                : goal.Score([Array.ConvertAll(totals, total => total[change])]);
        effort.Spend(20L * totals.Length * changes.Count);
        return [.. Enumerable.Range(0, changes.Count).Select(ScoreOf)];
    }
}

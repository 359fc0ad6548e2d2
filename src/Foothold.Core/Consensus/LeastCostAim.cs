using Foothold.Core.Decomposition;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Search;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>
/// The least cost, as a search over budgets. The cheapest plan that is shown to meet the targets is one end, and the
/// highest budget whose ceiling is below them is the other. Until a plan meets them, the nearest is the best.
/// </summary>
internal sealed class LeastCostAim(Problem problem, ConsensusSettings settings) : Aim(settings)
{
    private const int Halvings = 16;
    private const double WidestRange = 3;

    private const int ReplicateBudgets = 4;

    // The first replicates of large cascades are small, and cannot tell close budgets apart. They begin at this share
    // of what the best plan would cost with nothing to spare.
    private const double FirstReplicateShare = 0.94;
    private const long LargeCascade = 5_000;

    // The most by which a plan is made to pass its targets, so that a race can show it to meet them.
    private const double WidestMargin = 1.1;

    // Once the targets are known to be out of reach, the search for the nearest plan ends with this round.
    private const int LastRoundOutOfReach = 5;

    private readonly Market market = problem.Market;
    private readonly double gap = Math.Max(settings.Gap, Tolerance.Negligible / 2);

    public override int GreedyRounds => 6;

    /// <summary>The greedy plan gets what the answer costs, so it is made afterwards.</summary>
    public override bool NeedsBaseline => false;

    /// <summary>The highest budget in a range that is too low for the targets, or else the low end.</summary>
    public static double HighestRuledOut(Func<double, double> ceilingWithin, double low, double high)
    {
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = ceilingWithin(middle) < Objective.Met ? (middle, high) : (low, middle);
        }

        return low;
    }

    public override double BudgetFor(ConsensusState state, ConsensusTask task)
    {
        if (!state.Evidence.MeetsTargets)
        {
            // The whole budget is often that of everything, and far too much.
            var isFirstSearch = task.Kind == TaskKind.Search && state.Rounds == 1;
            return market.Committed + (isFirstSearch ? market.Funds / 8 : double.PositiveInfinity);
        }

        // If no plan meets the targets for this much, the best one is within the gap of the least cost.
        var cost = market.FullCostOf(state.Best);
        var enough = Math.Max(market.Committed, cost * (1 - gap));

        // The first plan that meets the targets may cost many times too much, while the bound is seldom far off.
        var low = state.CostBound;
        var high =
            low > market.Committed ? Math.Min(cost, market.Committed + (WidestRange * (low - market.Committed))) : cost;
        return task.Kind switch
        {
            TaskKind.Search => double.Lerp(
                task.Place % 2 == 0 ? high : Math.Sqrt(high * cost),
                low,
                0.05 * (1 + task.Place)
            ),
            TaskKind.Replicate when state is { Replicates: null, Relaxations: [{ Nodes: > LargeCascade }, ..] } =>
                Math.Min(
                    enough,
                    Math.Max((low + cost) / 2, FirstReplicateShare * cost / (state.Evidence.Score?.Value ?? 1))
                ),
            TaskKind.Branch or TaskKind.Replicate => enough,
            _ => Math.Min(enough, (low + high) / 2),
        };
    }

    /// <summary>Replicates can rule out only the budgets that they solve for, so they take several.</summary>
    public override double[] BudgetsOf(ConsensusState state, ConsensusTask replicate)
    {
        var steps = Enumerable.Range(0, ReplicateBudgets).Select(step => (double)step / ReplicateBudgets);
        return state.Evidence.MeetsTargets
            ? [.. steps.Select(share => double.Lerp(replicate.Budget, state.CostBound, share))]
            : [replicate.Budget];
    }

    public override int[][] Search(
        PlanSearch search,
        ConsensusState state,
        ConsensusTask task,
        double[] start,
        double richness
    )
    {
        var evidence = state.Evidence;
        var margin = evidence is { Score.Value: var score, Floor: > 0 } ? score / evidence.Floor : WidestMargin;
        return search.JustEnough(
            start,
            richness,
            task.Budget,
            evidence.IsProven ? Objective.Met : Math.Clamp(margin, 1, WidestMargin)
        );
    }

    public override int Winner(ConsensusState state, Standings standings, bool isLast)
    {
        var plans = state.Contenders;
        return Enumerable
            .Range(0, plans.Length)
            .OrderBy(plan => market.CostOf(plans[plan]))
            .FirstOrDefault(
                plan => state.Evidence.AfterRace(standings, plan, state.Rounds).MeetsTargets,
                base.Winner(state, standings, isLast)
            );
    }

    /// <summary>A plan that meets the targets for less than the bound shows that the bound has failed.</summary>
    public override ConsensusState WithBest(ConsensusState state, int[] plan)
    {
        var isContradicted = state.Evidence.MeetsTargets && market.FullCostOf(plan) < state.CostBound;
        return state with { Best = plan, CostBound = isContradicted ? market.Committed : state.CostBound };
    }

    public override ConsensusState AfterBound(ConsensusState state, Func<double, double> ceilingWithin, double tried)
    {
        state = base.AfterBound(state, ceilingWithin, tried);
        if (!state.Evidence.MeetsTargets)
        {
            return state;
        }

        var cost = market.FullCostOf(state.Best);
        var low =
            tried < cost && ceilingWithin(tried) < Objective.Met ? Math.Max(tried, state.CostBound) : state.CostBound;
        return state with { CostBound = HighestRuledOut(ceilingWithin, low, cost) };
    }

    public override (double? Value, double? Bound) Figures(ConsensusState state) =>
        state.Evidence.MeetsTargets ? (market.FullCostOf(state.Best), state.CostBound) : (null, null);

    public override double Gap(ConsensusState state) =>
        state.Evidence.MeetsTargets
            ? IterationRecord.GapBetween(market.FullCostOf(state.Best), state.CostBound)
            : base.Gap(state);

    public override bool IsReached(ConsensusState state) =>
        state.Evidence.MeetsTargets
            ? Gap(state) <= gap + Tolerance.Negligible
            : state.Evidence.Ceiling < Objective.Met && (base.IsReached(state) || state.Rounds >= LastRoundOutOfReach);
}

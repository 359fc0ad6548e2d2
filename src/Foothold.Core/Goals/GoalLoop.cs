using Foothold.Core.Consensus;
using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Goals;

/// <summary>
/// The fan-ins of a solve under a goal: they keep the best plan, pool the cuts and weights, and lower the bound. It
/// keeps no state.
/// </summary>
/// <param name="clock">Seconds since the run began. Only recorded.</param>
internal sealed class GoalLoop(GoalProblem problem, Func<double> clock)
{
    // Without branching, a solve has stalled when this many rounds together take less than this share off the gap.
    private const int StaleRounds = 4;
    private const double LeastProgress = 0.03;
    private const int FirstJudgedRound = 9;

    private readonly GoalSchedule schedule = new(problem);

    /// <summary>If no plan meets the targets for this much, the best one is within the gap of the least cost.</summary>
    public static double BudgetToRuleOut(GoalProblem problem, GoalState state) =>
        Math.Max(
            problem.Market.Committed,
            problem.CostOf(state.Best.Lots) * (1 - Math.Max(problem.Settings.Gap, Tolerance.Negligible / 2))
        );

    /// <summary>Cuts hold for every budget, and are tightest at the one that they are aimed at.</summary>
    public static PlanSpace SpaceForCuts(GoalProblem problem, GoalState state)
    {
        var share = state.Rounds == 1 ? 0.1 : 0.5;
        return problem.SeeksLeastCost && state.Best.MeetsTargets
            ? problem.SpaceAt(double.Lerp(state.CostBound, problem.CostOf(state.Best.Lots), share))
            : problem.Space;
    }

    public GoalState Begin() =>
        new(
            new GoalPlan([], 0, 0, 0, [], 0),
            double.PositiveInfinity,
            new PooledCuts(RelaxedPoint.Even(problem.Market), LinearCut.OfAllSites(problem.Space.Map))
        )
        {
            Tasks = [new(GoalTaskKind.Extremes)],
            History = [],
            CostBound = problem.Market.Committed,
        };

    /// <param name="stopReason">Null unless the time limit has struck, or the user has cancelled.</param>
    public GoalState Gather(GoalState state, IReadOnlyList<GoalOutput> outputs, string? stopReason)
    {
        state = state with
        {
            Greedy = state.Greedy ?? outputs.Select(output => output.Greedy).FirstOrDefault(plan => plan is not null),
            Highest = double.IsFinite(state.Highest) ? state.Highest : problem.Highest(),
        };
        if (state.StopReason is not null)
        {
            var measured = outputs is [.., { TrainingBound: { } bound, Plans: [var best, _] }]
                ? (double[])[best.Score, Math.Max(best.Score, bound)]
                : null;
            return state with { Tasks = [], Training = measured };
        }

        var before = state;
        state =
            state.Rounds == 0
                ? Open(state, outputs[0])
                : KeepBest(state, [.. outputs.SelectMany(output => output.Plans)]);
        state = PoolTrees(before, PoolCuts(state with { Rounds = state.Rounds + 1 }, outputs), outputs);
        state = Log(Reconcile(state));
        var reason = Reason(state);
        reason = reason == StopReasons.Gap ? reason : stopReason ?? reason;
        return state with
        {
            StopReason = reason,
            Tasks = reason is null ? schedule.Next(state) : schedule.Last(state),
            Frontier = reason is null ? state.Frontier : null,
        };
    }

    private GoalState Open(GoalState state, GoalOutput extremes)
    {
        var allowed = extremes.Plans.Where(plan => problem.Market.Allows(plan.Lots)).ToList();
        var everything = extremes.Plans[^1];
        return KeepBest(
            state with
            {
                Best = allowed[0],
                Everything = everything,
                Bound = Math.Min(state.Highest, everything.High),
                PassWork = extremes.PassWork,
                BestFoundAt = clock(),
            },
            allowed
        );
    }

    private GoalState KeepBest(GoalState state, List<GoalPlan> plans)
    {
        var best = state.Best;
        var found = problem.SeeksLeastCost
            ? plans.Prepend(best).Where(plan => plan.MeetsTargets).MinBy(plan => problem.CostOf(plan.Lots))
            : null;
        found ??= plans.Where(plan => plan.Lead > 1e-12 * best.Score).MaxBy(plan => plan.Lead);

        // A plan that has kept its place has been scored again, perhaps more precisely.
        found ??= plans.Prepend(best).Where(plan => plan.Lots.SequenceEqual(best.Lots)).MaxBy(plan => plan.Low) ?? best;
        return found.Lots.SequenceEqual(best.Lots)
            ? state with
            {
                Best = found,
            }
            : state with
            {
                Best = found,
                ImprovedIn = state.Rounds,
                BestFoundAt = clock(),
            };
    }

    private GoalState PoolCuts(GoalState state, IReadOnlyList<GoalOutput> outputs)
    {
        CutBatch[] batches = [.. outputs.Select(output => output.Cuts).OfType<CutBatch>()];
        if (batches.Length == 0)
        {
            return state;
        }

        var pooled = state.Relaxation.With(batches, null);
        var weights = outputs.Select(output => output.Weights).Append(state.Weights).OfType<double[]>().ToList();
        state = state with
        {
            Relaxation = pooled,
            Weights = weights.FirstOrDefault()?.Select((_, i) => weights.Average(all => all[i])).ToArray(),
        };
        double BoundAt(double budget)
        {
            var space = problem.SpaceAt(budget);
            var bound = pooled.Cut.Maximum(space.Market);
            var highest = HighestValue.Of(space, pooled.Factors);
            var variance = problem.Goal.IsBySpecies ? state.Best.Variance : 0;
            return problem.Settings.IsAuto
                ? pooled.UpperLimit(bound, highest, variance, RiskShare.OfCeiling(state.Rounds))
                : Math.Min(bound, highest);
        }

        state = state with { Bound = Math.Min(state.Bound, BoundAt(double.PositiveInfinity)) };
        if (!problem.SeeksLeastCost || !state.Best.MeetsTargets)
        {
            return state;
        }

        // The highest budget that the cut proves too small.
        var (low, high) = (state.CostBound, problem.CostOf(state.Best.Lots));
        for (var step = 0; step < 16; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = BoundAt(middle) < Goal.Met ? (middle, high) : (low, middle);
        }

        return state with
        {
            CostBound = low,
        };
    }

    /// <param name="before">As the tasks saw it.</param>
    private GoalState PoolTrees(GoalState before, GoalState state, IReadOnlyList<GoalOutput> outputs)
    {
        TreeSlice[] slices = [.. outputs.Select(output => output.Tree).OfType<TreeSlice>()];

        // Nodes that were set aside for a higher score may hold a cheaper plan.
        if (problem.SeeksLeastCost && state.Best.MeetsTargets && !before.Best.MeetsTargets)
        {
            return state with { Frontier = null };
        }

        if (slices.Length == 0 || slices.Length < before.Tasks.Count(task => task.Kind == GoalTaskKind.Branch))
        {
            return state;
        }

        var parts = Array.ConvertAll(slices, slice => Frontier.FromBytes(slice.Frontier));
        var frontier = Frontier.Merge(before.Frontier is { } stored ? Frontier.FromBytes(stored) : parts[0], parts);
        var bound = Math.Min(frontier.Bound, slices.Min(slice => slice.RootBound));
        state = state with { Frontier = frontier.ToBytes(), Slices = state.Slices + 1 };
        if (!problem.SeeksLeastCost || !state.Best.MeetsTargets)
        {
            return state with { Bound = Math.Min(state.Bound, Math.Max(bound, state.Best.Score)) };
        }

        // Every plan within the budget that was searched has been seen or ruled out. One that was seen may be the best
        // now.
        var ruledOut = Math.Min(BudgetToRuleOut(problem, before), problem.CostOf(state.Best.Lots));
        return bound < Goal.Met ? state with { CostBound = Math.Max(state.CostBound, ruledOut) } : state;
    }

    // On fixed samples a plan passes the bound by rounding at most. On fresh futures it shows a failed limit.
    private GoalState Reconcile(GoalState state)
    {
        var isCutting = problem.SeeksLeastCost && state.Best.MeetsTargets;
        var cost = isCutting ? problem.CostOf(state.Best.Lots) : double.PositiveInfinity;
        return problem.Settings.IsAuto
            ? state with
            {
                Bound = state.Evidence().Ceiling,
                CostBound = state.CostBound < cost ? state.CostBound : problem.Market.Committed,
            }
            : state with
            {
                Bound = Math.Max(state.Bound, state.Best.Score),
                CostBound = Math.Min(cost, state.CostBound),
            };
    }

    private GoalState Log(GoalState state)
    {
        var isCutting = problem.SeeksLeastCost && state.Best.MeetsTargets;
        var cost = problem.CostOf(state.Best.Lots);
        var (value, bound) = isCutting ? (cost, state.CostBound) : (state.Best.Score, state.Bound);
        var hasFigures = isCutting || !problem.SeeksLeastCost;
        var row = new IterationRecord(
            state.Rounds == 1 ? "start" : "iterate",
            state.Iterations,
            hasFigures ? value : null,
            hasFigures ? bound : null,
            clock()
        );
        var trueGap = isCutting ? row.Gap : TrueGapEvidence.ShareOf(state.Bound - state.Best.Low, state.Best.Score);
        return state with
        {
            History = [.. state.History, row with { TrueGap = problem.Settings.IsAuto && hasFigures ? trueGap : null }],
        };
    }

    private string? Reason(GoalState state)
    {
        var isOutOfReach = problem.SeeksLeastCost && state.Bound < Goal.Met;
        var gap = isOutOfReach
            ? IterationRecord.GapBetween(state.Best.Score, state.Bound)
            : ConsensusStopping.GapIn(state.History[^1]);
        if (gap <= problem.Settings.Gap + Tolerance.Negligible || (isOutOfReach && state.Everything?.High < Goal.Met))
        {
            return StopReasons.Gap;
        }

        if (state.Iterations >= problem.Settings.MaxIterations)
        {
            return StopReasons.IterationLimit;
        }

        var isStale =
            state.Rounds >= FirstJudgedRound && ConsensusStopping.IsStale(state.History, StaleRounds, LeastProgress);
        return isStale && (isOutOfReach || !schedule.MayBranch(state)) ? StopReasons.Stalled : null;
    }
}

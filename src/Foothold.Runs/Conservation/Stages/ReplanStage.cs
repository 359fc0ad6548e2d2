using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Problems;
using Foothold.Core.Search;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>How an earlier run's plan came out, once it was fitted to this one.</summary>
/// <param name="Score">On the training samples.</param>
/// <param name="IsCovered">The earlier run's gap speaks of this run's plans too.</param>
internal sealed record Refit(Solution Solution, Score Score, bool IsCovered, bool IsUnchanged) : IStageRecord
{
    public static string Key => "refit";
}

/// <summary>What one task found. A member is null if that was not its job.</summary>
/// <param name="Race">Of the new plan, and then the earlier one.</param>
internal sealed record ReplanPart(Refit? Refit = null, GreedyPlan? Greedy = null, Race? Race = null);

/// <summary>
/// Goes on from an earlier run. A round fits its plan to this run's locks and budget. If these only narrow the choice,
/// no plan can beat the earlier bound, so a second round measures what the change cost. Where that is little, the run
/// needs no other search.
/// </summary>
internal sealed class ReplanStage(ConservationRun run) : Stage<ReplanPart>(Named)
{
    public const string Named = "replan";

    // By how much the gap may widen, unless the user named one. For a true gap, it halves with each run in a chain.
    private const double MostWidening = 0.02;

    // A wider gap, as of a run that was stopped early, is worth a search of its own, unless time is as short again.
    private const double WidestCarried = 0.12;

    // Beyond this, the quick search and the greedy plan each take as long as all the rest of planning again.
    private const long LargePatchYears = 500_000;

    // Of the earlier value. On a large landscape, a repaired plan that loses less is not searched further.
    private const double SlightLoss = 0.0025;

    // The first round fits the plan in one task, and makes the greedy plan in the other.
    private const int FirstTasks = 2;
    private const int ScoringTasks = 2;
    private const int MostFutures = 8000;

    // Of the widening: what the futures that were not seen may take, however slow a future is.
    private const double UnseenShare = 0.5;
    private const long ScoringPatchYears = 100_000_000;

    private readonly ConservationConfig config = run.Config;

    private EarlierPlan Earlier =>
        run.Context.Cache.GetOrAdd(
            $"{run.Context.CacheKey}/earlier",
            () => new EarlierPlan(run, EarlierResult.In(run.Context.Store)),
            _ => run.Instance.Bytes
        );

    private Problem Problem => run.ProblemOf(0);

    private bool IsLarge => config.Scenario.PatchYears > LargePatchYears;

    private static RiskShare Risk => RiskShare.OfPlanningAgain;

    private int Futures =>
        (int)
            Math.Clamp(
                ScoringPatchYears / config.Scenario.PatchYears,
                -Math.Log(Risk.Chance) / (UnseenShare * MostWidening),
                MostFutures
            );

    public override RunState Begin(RunState state, Stops stops) =>
        config.Replanning.EarlierRun is null || ObviousAnswer.Find(Problem).Plan is not null
            ? state
            : state with
            {
                Tasks = FirstTasks,
            };

    public override string LabelOf(RunState state) => "start";

    protected override ReplanPart Work(RunState state, int task, Stops stops)
    {
        using var slice = stops.Slice(1);
        return state.Find<Refit>() switch
        {
            null when task == 0 => new(Refit: Fitted(slice.Stop)),
            null when IsLarge || Problem.Objective.SeeksLeastCost || !Earlier.CoversThisRun() => new(),
            null => new(Greedy: Baseline.Plan(Problem, slice.Stop)),
            var refit => new(Race: Earlier.RaceAgainst(refit.Solution.Plan, task, Futures / ScoringTasks, slice.Stop)),
        };
    }

    protected override RunState Gather(RunState state, ReplanPart[] outputs, Stops stops)
    {
        state = state with { Tasks = 0 };
        if (outputs[0].Refit is { } found)
        {
            state = state.With(found).WithSolutions([found.Solution with { Greedy = outputs[1].Greedy }]);
            if (!found.IsCovered || (config.SeeksExpectation && !found.IsUnchanged))
            {
                return state with { Tasks = found.IsCovered ? ScoringTasks : 0 };
            }
        }

        var refit = state.Get<Refit>();
        var race = Race.Join(outputs.Select(output => output.Race));
        var solution = new CarriedBound(run, Earlier).For(state.Solutions()[0], refit, race);
        var gap = solution.History[0].TrueGap ?? solution.History[0].Gap ?? 1;
        var reachesGap = gap <= config.Settings.Solve.Gap + Tolerance.Negligible;
        if (!reachesGap && gap > WidestGap() + Tolerance.Negligible)
        {
            return state;
        }

        var wider =
            reachesGap || refit.IsUnchanged
                ? ""
                : " The gap is wider by what the change costs; planning afresh may narrow it.";
        solution = solution with
        {
            StopReason = reachesGap ? StopReasons.Gap : StopReasons.Finished,
            Note = $"This run went on from an earlier one, and has its bound.{wider}",
        };
        return state.WithSolutions([solution]) with { Samples = config.Scenario.Samples };
    }

    private Refit Fitted(CancellationToken stop)
    {
        var earlier = Earlier.Result;
        var known = Earlier.Lots();
        var isCovered = Earlier.CoversThisRun();
        var isUnchanged = isCovered && Problem.Market.Allows(known) && Earlier.IsSameAs(known);
        var seeksLeastCost = Problem.Objective.SeeksLeastCost;
        var atCost = seeksLeastCost ? Problem.Within(earlier.Cost ?? 0) : Problem;
        var lots = isUnchanged ? known : PlanRepair.Run(atCost, known, stop);

        // A run that cannot keep the earlier bound has a full search ahead of it.
        if (isCovered && !isUnchanged && (!IsLarge || Earlier.ShareLostBy(lots) > SlightLoss))
        {
            lots = QuickPlan.Find(Problem, lots, stop);
        }

        var outcomes = run.Scorer.Outcomes(
            [Problem.Market.ParcelsOf(lots)],
            SamplePurpose.Training,
            Problem.Futures.Training,
            CancellationToken.None
        );
        isCovered = isCovered && Earlier.AgreesWith(lots, outcomes.StatedValue(0));

        // Only what is proven goes on to a search, which has all of its risk to spend.
        var isProven = isCovered && !config.SeeksExpectation;
        var bound = isProven && !seeksLeastCost ? earlier.Bound : double.PositiveInfinity;
        var solution = new Solution(Route.EarlierRun, lots, outcomes.StatedValue(0), bound)
        {
            BestFoundAt = run.Context.Seconds(),
            CostBound = isProven ? earlier.CostBound ?? 0 : 0,
        };
        return new Refit(solution, outcomes.ScoreOf(0), isCovered, isUnchanged);
    }

    private double WidestGap()
    {
        var earlier = Earlier.Result;
        var carried = Math.Round((RiskShare.Confidence - earlier.TrueGap?.Confidence ?? 0) / Risk.Chance);
        var before = (config.SeeksExpectation ? earlier.TrueGap?.Share : null) ?? earlier.Gap;
        var widened = before + (MostWidening / Math.Pow(2, carried));
        var isTimeAsShort =
            earlier is { StopReason: StopReasons.TimeLimit or StopReasons.Finished, Method: not "greedy" }
            && config.Settings.TimeLimit <= earlier.TimeLimit;

        // A gap of 1 stands for a plan that is not shown to meet its targets.
        return config.Replanning.IsGapGiven || (widened > WidestCarried && !isTimeAsShort)
            ? 0
            : Math.Min(widened, 0.999);
    }
}

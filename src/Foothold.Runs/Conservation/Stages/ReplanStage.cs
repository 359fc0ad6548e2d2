using Foothold.Core;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Search;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>An earlier run's plan, fitted to this one. Later stages start from it.</summary>
/// <param name="Value">On the training samples.</param>
internal sealed record Replanned(int[] Lots, double Value) : IStageRecord
{
    public static string Key => "replanned";

    /// <summary>The earlier bound on the training samples, if it holds for this run.</summary>
    public double? Bound { get; init; }

    /// <summary>The earlier run's gap speaks of this run's plans too.</summary>
    public bool IsCovered { get; init; }

    /// <summary>It is the earlier plan, unchanged.</summary>
    public bool IsUnchanged { get; init; }

    /// <summary>The run kept the earlier bound, and searches no further.</summary>
    public bool IsSettled { get; init; }

    /// <summary>Of the true gap, if that was carried over.</summary>
    public double? Confidence { get; init; }

    /// <summary>How many validated the earlier plan, if its bound was kept. As many will do again.</summary>
    public int? FreshSamples { get; init; }

    /// <summary>This run's greedy plan, if it has been made.</summary>
    public GreedyPlan? Greedy { get; init; }
}

/// <summary>What one task found. A member is null if that was not its job.</summary>
/// <param name="Race">Of the new plan, and then the earlier one.</param>
internal sealed record ReplanPart(Replanned? Plan = null, GreedyPlan? Greedy = null, RaceTally? Race = null);

/// <summary>
/// Goes on from an earlier run. A round fits its plan to this run's locks and budget. If these only narrow the choice,
/// no plan can beat the earlier bound, so a second round measures what the change cost. Where that is little, the run
/// needs no other search.
/// </summary>
internal sealed class ReplanStage(ConservationRun run) : Stage<ReplanPart>("replan")
{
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

    private bool IsLarge => config.PatchYears > LargePatchYears;

    private static RiskShare Risk => RiskShare.OfPlanningAgain;

    private int Futures =>
        (int)
            Math.Clamp(
                ScoringPatchYears / config.PatchYears,
                -Math.Log(Risk.Chance) / (UnseenShare * MostWidening),
                MostFutures
            );

    public override RunState Begin(RunState state, Stops stops) =>
        config.EarlierRun is null || ObviousAnswer.Find(run.Landscape, config.MarketOf(0)).Plan is not null
            ? state
            : state with
            {
                Tasks = FirstTasks,
            };

    public override string LabelOf(RunState state) => "start";

    protected override ReplanPart Work(RunState state, int task, Stops stops)
    {
        using var slice = stops.Slice(1);
        return state.Find<Replanned>() switch
        {
            null when task == 0 => new(Plan: Refit(slice.Stop)),
            null when IsLarge || !Earlier.CoversThisRun() => new(),
            null => new(Greedy: Baseline.Plan(run.SpaceOf(0), run.SupplyOf(0), slice.Stop)),
            var plan => new(Race: Earlier.RaceAgainst(plan.Lots, task, Futures / ScoringTasks, slice.Stop)),
        };
    }

    protected override RunState Gather(RunState state, ReplanPart[] outputs, Stops stops)
    {
        state = state with { Tasks = 0 };
        if (outputs[0].Plan is { } found)
        {
            state = state.With(found with { Greedy = outputs[1].Greedy });
            if (!found.IsCovered)
            {
                return state;
            }

            if (config.SeeksExpectation && !found.IsUnchanged)
            {
                return state with { Tasks = ScoringTasks };
            }
        }

        var race = RaceTally.Sum(2, outputs.Select(output => output.Race).OfType<RaceTally>());
        var (limit, value) = Limit(state.Get<Replanned>(), race);
        return IsNarrowEnough(limit, value) ? Settle(state, limit, value) : state;
    }

    private Replanned Refit(CancellationToken stop)
    {
        var space = run.SpaceOf(0);
        var known = Earlier.Lots();
        var isCovered = Earlier.CoversThisRun();
        var isUnchanged = isCovered && space.Market.Allows(known) && Earlier.IsSameAs(known);

        // A repair knows only the expected value.
        var lots =
            isUnchanged || (!config.Goal.IsPlain && space.Market.Allows(known))
                ? known
                : run.Repair(space, known, stop);
        // A run that cannot keep the earlier bound has a full search ahead of it.
        if (isCovered && !isUnchanged && (!IsLarge || Earlier.ShareLostBy(lots, stop) > SlightLoss))
        {
            lots = run.PlanQuickly(space, lots, stop);
        }

        var value = run.TrainingValue(RunState.Empty with { Samples = config.Scenario.Samples }, 0, lots);
        isCovered = isCovered && Earlier.AgreesWith(lots, value);
        return new Replanned(lots, value)
        {
            IsCovered = isCovered,
            Bound = isCovered && Earlier.HasSameSamples ? Earlier.Result.Bound : null,
            IsUnchanged = isUnchanged,
        };
    }

    // How far the best plan can lie above the new one, and the new one's value.
    private (double Limit, double Value) Limit(Replanned plan, RaceTally race)
    {
        var earlier = Earlier.Result;
        if (!config.SeeksExpectation || earlier.TrueGap is not { } gap)
        {
            return (Math.Max(0, (plan.Bound ?? double.PositiveInfinity) - plan.Value), plan.Value);
        }

        var value = earlier.Validation?.Mean ?? earlier.Value;
        if (plan.IsUnchanged)
        {
            return (gap.Limit, value);
        }

        var highest = earlier.MostPossible ?? double.PositiveInfinity;
        var limit = gap.Limit + TrueGapEvidence.LeadLimit(Risk, race.Leads[1], race.Futures, race.Values[0], highest);

        // A new plan that is sure to beat the earlier bound shows that bound to be wrong.
        return (limit < 0 ? double.PositiveInfinity : Math.Min(limit, highest), value - race.Leads[1].Mean);
    }

    private bool IsNarrowEnough(double limit, double value)
    {
        var earlier = Earlier.Result;
        var carried = Math.Round((RiskShare.Confidence - earlier.TrueGap?.Confidence ?? 0) / Risk.Chance);
        var before = (config.SeeksExpectation ? earlier.TrueGap?.Share : null) ?? earlier.Gap;

        var widened = before + (MostWidening / Math.Pow(2, carried));
        var isTimeAsShort =
            earlier.StopReason is StopReasons.TimeLimit or StopReasons.Finished
            && config.Settings.TimeLimit <= Earlier.TimeLimit;
        var widest = config.IsGapGiven || (widened > WidestCarried && !isTimeAsShort) ? 0 : widened;
        return TrueGapEvidence.ShareOf(limit, value)
            <= Math.Max(widest, config.Settings.Solve.Gap) + Tolerance.Negligible;
    }

    private RunState Settle(RunState state, double limit, double value)
    {
        var plan = state.Get<Replanned>();
        var share = TrueGapEvidence.ShareOf(limit, value);
        var reachesGap = share <= config.Settings.Solve.Gap + Tolerance.Negligible;
        var begun = run.LoopOf(0).Begin();
        var bound = Math.Max(value, Math.Min(begun.Bound, value + limit));
        var row = new IterationRecord("start", 0, value, bound, run.Context.Seconds())
        {
            TrueGap = config.SeeksExpectation ? share : null,
        };
        var solve = begun.Finish(reachesGap ? StopReasons.Gap : StopReasons.Finished) with
        {
            Best = plan.Lots,
            Bound = bound,
            Value = value,
            Rounds = 1,
            Greedy = plan.Greedy,
            History = [row],
            Evidence = begun.Evidence is { } evidence
                ? evidence with
                {
                    Limit = limit,
                    Scores = Moments.None.With(value),
                }
                : null,
        };
        var confidence = Math.Round(
            Earlier.Result.TrueGap?.Confidence - (plan.IsUnchanged ? 0 : Risk.Chance) ?? RiskShare.Confidence,
            6
        );
        var note =
            "This run went on from an earlier one, and has its bound."
            + (
                reachesGap || plan.IsUnchanged
                    ? ""
                    : " The gap is wider by what the change costs; planning afresh may narrow it."
            );
        return state
            .With(
                plan with
                {
                    IsSettled = true,
                    Confidence = config.SeeksExpectation ? confidence : null,
                    FreshSamples = Earlier.Result.Validation?.Samples,
                }
            )
            .With(new ConsensusSolves([solve])) with
        {
            Notes = [.. state.Notes, note],
        };
    }
}

using System.Text.Json;
using Foothold.Core;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Solves on the stored cascades, from nothing or from where the iterations by consensus ended.</summary>
internal sealed class CascadeSolveStage(ConservationRun run) : SolveStage
{
    private readonly ConservationConfig config = run.Config;

    protected override bool FirstLeads => config.IsSweep && UsesCuts;

    private bool UsesCuts => config.Settings.Solve.Method is Method.Dd or Method.Exact;

    public override RunState Begin(RunState state, Stops stops)
    {
        if (state.Find<SampleExtremes>() is not { } extremes)
        {
            return state;
        }

        if (state.Solves.Count > 0)
        {
            return Schedule(
                state with
                {
                    Solves = [.. state.Solves.Select((earlier, solve) => Resume(state, solve, earlier))],
                }
            );
        }

        var starts = extremes
            .Nothing.Select((nothing, solve) => Start(state, solve, nothing, extremes.Everything[solve]))
            .ToList();
        string[] notes = starts[0].Note is { } note ? [note] : [];
        return Schedule(
            state with
            {
                Solves = [.. starts.Select(start => start.Solve)],
                Notes = [.. state.Notes, .. notes],
            }
        );
    }

    protected override RunState Gather(RunState state, JsonElement?[][] outputs, Stops stops)
    {
        state = base.Gather(state, outputs, stops);
        return state.Tasks > 0 ? state : WithoutEmptyPlans(state, stops);
    }

    protected override SolveLoop LoopOf(RunState state, int solve, Deadline deadline)
    {
        var market = config.MarketOf(solve);
        var store = new CascadeStore(
            run.Context,
            solve,
            config.FirstSampleOf(solve),
            market.Lots,
            inherits: config.IsSweep && solve > 0
        );
        var goesOn = state.Find<ConsensusSolves>() is not null;
        var earlier = goesOn ? state.Solves[solve].Best?.Point.Indices : state.Find<Replanned>()?.Lots;
        var starts = new StartingPlans(earlier, stop => Baseline.Plan(run.SpaceOf(solve), run.SupplyOf(solve), stop))
        {
            NeedsBaseline = !goesOn && config.Validation.Count > 0,
        };
        var settings = config.Settings.Solve with { Deadline = deadline };
        var decomposition = ConservationDecomposition.For(
            store,
            market,
            state.Get<Layouts>().Solves[solve],
            settings,
            starts
        );
        return new SolveLoop(decomposition, config.Settings.Solve, run.Context.Seconds);
    }

    private (SolveState Solve, string? Note) Start(RunState state, int solve, double nothing, double everything)
    {
        var earlier = state.Samples == config.Scenario.Samples ? state.Find<Replanned>() : null;
        var first = new Proposal(Point.Ones(earlier?.Lots ?? []), earlier?.Value ?? nothing);
        var begun = LoopOf(state, solve, Deadline.None)
            .Begin(first, Math.Min(everything, earlier?.Bound ?? everything));
        var (plan, note) = ObviousAnswer.Find(run.Landscape, config.MarketOf(solve), helps: everything > nothing);
        if (plan is null)
        {
            return (begun, note);
        }

        var obvious = new Proposal(Point.Ones(plan), plan.Length == 0 ? nothing : everything);
        var settled = begun.Finish(StopReasons.Gap) with
        {
            Best = obvious,
            Bound = obvious.Value,
            Baseline = obvious.Point,
            History = [new IterationRecord("start", 0, obvious.Value, obvious.Value, run.Context.Seconds())],
        };
        return (settled, note);
    }

    private SolveState Resume(RunState state, int solve, SolveState earlier) =>
        earlier.StopReason == StopReasons.Gap
            ? earlier
            : LoopOf(state, solve, Deadline.None).Begin(earlier.Best, earlier.Bound) with
            {
                Baseline = earlier.Baseline,
                BestFoundAt = earlier.BestFoundAt,
            };

    // A solve that was stopped before it found anything answers with the greedy plan, made in haste if need be.
    private RunState WithoutEmptyPlans(RunState state, Stops stops)
    {
        var solves = state.Solves.ToArray();
        foreach (var (index, solve) in state.Solves.Index())
        {
            if (solve is { StopReason: StopReasons.TimeLimit or StopReasons.Cancelled, Best.Point.Indices: [] })
            {
                var plan = solve.Baseline?.Indices ?? HastyPlan(index, stops);
                var found = new Proposal(Point.Ones(plan), run.TrainingValue(state, index, plan));
                solves[index] = solve.Improve(found, solve.Bound, run.Context.Seconds());
            }
        }

        string[] notes =
            solves[0].Best == state.Solves[0].Best
                ? []
                :
                [
                    $"The {config.Settings.Method} method had found no plan when it was stopped, "
                        + "so this one is greedy.",
                ];
        return state with { Solves = solves, Notes = [.. state.Notes, .. notes] };
    }

    private int[] HastyPlan(int solve, Stops stops)
    {
        var supply = run.SupplyOf(solve);
        var futures = supply.ForSearch(supply.KeyOf(0, 0), CancellationToken.None);
        return new GreedySearch(run.SpaceOf(solve), futures, new Effort(stops.Finishing)).Hasty();
    }
}

using System.Text.Json;
using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Solves on the stored cascades, from nothing or from where the iterations by consensus ended.</summary>
internal sealed class CascadeSolveStage(ConservationRun run) : SolveStage
{
    private readonly ConservationConfig config = run.Config;

    protected override bool FirstLeads => config is { Spending.IsSweep: true, Method: Method.Dd or Method.Exact };

    public override RunState Begin(RunState state, Stops stops)
    {
        if (state.Find<SampleExtremes>() is not { } extremes)
        {
            return state;
        }

        var starts = extremes
            .Nothing.Select(
                (nothing, solve) =>
                    AfterConsensus(state, solve) is { } earlier
                        ? (Solve: Resume(state, solve, earlier), Note: null)
                        : Start(state, solve, nothing, extremes.Everything[solve])
            )
            .ToList();
        string[] notes = starts[0].Note is { } note ? [note] : [];
        return WithSolutions(
            Schedule(
                state with
                {
                    Solves = [.. starts.Select(start => start.Solve)],
                    Notes = [.. state.Notes, .. notes],
                }
            )
        );
    }

    /// <summary>With the solutions that its solves have come to.</summary>
    public RunState WithSolutions(RunState state) =>
        state.WithSolutions(
            state.Solves.Select((solve, place) => SolutionOf(state, place, solve).After(state.StartOf(place)))
        );

    protected override RunState Gather(RunState state, JsonElement?[][] outputs, Stops stops)
    {
        state = base.Gather(state, outputs, stops);
        return WithSolutions(state.Tasks > 0 ? state : WithoutEmptyPlans(state, stops));
    }

    protected override SolveLoop LoopOf(RunState state, int solve, Deadline deadline)
    {
        var problem = run.ProblemOf(solve);
        var store = new CascadeStore(
            run.Context,
            solve,
            problem.Futures.Training.First,
            problem.Lots,
            inherits: config.Spending.IsSweep && solve > 0
        );
        var goesOn = AfterConsensus(state, solve) is not null;
        var earlier = goesOn ? state.Solves.ElementAtOrDefault(solve)?.Best?.Point.Indices : state.StartOf(solve)?.Plan;
        var starts = new StartingPlans(earlier, stop => Baseline.Plan(problem, stop))
        {
            NeedsBaseline = !goesOn && config.Sampling.Validation.Count > 0,
        };
        var settings = config.Settings.Solve with { Deadline = deadline };
        var decomposition = ConservationDecomposition.For(
            store,
            problem.Market,
            state.Get<Layouts>().Solves[solve],
            settings,
            starts
        );
        return new SolveLoop(decomposition, config.Settings.Solve, run.Context.Seconds);
    }

    private static Solution? AfterConsensus(RunState state, int solve) =>
        state.StartOf(solve) is { Route: Route.Consensus } start ? start : null;

    private Solution SolutionOf(RunState state, int place, SolveState solve)
    {
        var (point, value) = solve.Best ?? throw new InvalidDataException("A solve's state holds no plan.");
        var isTooLarge = state.Get<Layouts>().Solves[place].Resident < state.Samples;
        var route = AfterConsensus(state, place) is null ? Route.Cascades : Route.ConsensusThenCascades;
        return new Solution(route, point.Indices, value, solve.Bound)
        {
            StopReason = solve.StopReason,
            History = [.. solve.History],
            Iterations = solve.Iterations,
            BestFoundAt = solve.BestFoundAt,
            Greedy = solve.Baseline is { } greedy ? new GreedyPlan(greedy.Indices, IsFinished: true) : null,
            Note =
                isTooLarge && solve.StopReason == StopReasons.Stalled && config.Settings.Solve.Close
                    ? "These samples are too many to branch on in one step. --method exact holds them all, and can close the gap."
                    : null,
        };
    }

    private (SolveState Solve, string? Note) Start(RunState state, int solve, double nothing, double everything)
    {
        var problem = run.ProblemOf(solve);
        Proposal Valued(int[] lots) => lots is [] ? new(Point.Ones(lots), nothing) : OnTraining(state, solve, lots);
        var earlier = state.Samples == config.Scenario.Samples ? state.StartOf(solve) : null;
        var begun = LoopOf(state, solve, Deadline.None)
            .Begin(
                Valued(earlier?.Plan ?? problem.Market.Fallback),
                Math.Min(everything, earlier?.Bound ?? everything)
            );
        var (plan, note) = ObviousAnswer.Find(problem, helps: everything > nothing);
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

    private SolveState Resume(RunState state, int solve, Solution earlier)
    {
        var begun = LoopOf(state, solve, Deadline.None)
            .Begin(new Proposal(Point.Ones(earlier.Plan), earlier.Value), earlier.Bound) with
        {
            Baseline = earlier.Baseline is { } greedy ? Point.Ones(greedy) : null,
            BestFoundAt = earlier.BestFoundAt,
        };
        return earlier.StopReason == StopReasons.Gap ? begun.Finish(StopReasons.Gap) : begun;
    }

    private Proposal OnTraining(RunState state, int solve, int[] plan)
    {
        var problem = run.ProblemOf(solve);
        var futures = problem.Futures.Once(SamplePurpose.Training, problem.Futures.Training);
        return new(
            Point.Ones(plan),
            problem.Judge([plan], futures, state.Samples, new Effort(default)).Scores[0].Value
        );
    }

    // A solve that was stopped before it found anything answers with the greedy plan, made in haste if need be.
    private RunState WithoutEmptyPlans(RunState state, Stops stops)
    {
        var solves = state.Solves.ToArray();
        foreach (var (index, solve) in state.Solves.Index())
        {
            if (solve is { StopReason: StopReasons.TimeLimit or StopReasons.Cancelled, Best.Point.Indices: [] })
            {
                var plan = solve.Baseline?.Indices ?? HastyPlan(index, stops);
                solves[index] = solve.Improve(OnTraining(state, index, plan), solve.Bound, run.Context.Seconds());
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
        var problem = run.ProblemOf(solve);
        var futures = problem.Futures.ForSearch(problem.Futures.KeyOf(0, 0), CancellationToken.None);
        return new GreedySearch(problem, futures, new Effort(stops.Finishing)).Hasty();
    }
}

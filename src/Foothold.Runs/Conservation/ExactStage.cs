using Foothold.Core;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Search;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Solves on the stored cascades, from nothing or from where the iterations by consensus ended.</summary>
internal sealed class ExactStage(ConservationInstance instance, SolveInputs inputs, ConservationConfig config, RunContext context)
{
    public RunState Begin(RunState state, List<SampleSummary> drawn, Stops stops)
    {
        var cutShort = drawn.Count < config.AllSamples;
        var earlier = state.Solves;
        if (cutShort && earlier.Count > 0)
        {
            return state with { Tasks = 0, CutShort = stops.Reason };
        }

        var size = Math.Min(drawn.Count, config.Scenario.Samples);
        var sets = Enumerable.Range(0, cutShort && !config.IsSweep ? 1 : config.Solves)
            .Select(solve => drawn.GetRange(config.FirstSampleOf(solve), size))
            .ToList();
        state = state with { Layouts = [.. sets.Select(set => instance.Capacity.Divide(set, config))] };
        List<string> notes = cutShort
            ? [$"Sampling was stopped after {drawn.Count} of the {config.AllSamples} samples. Value and bound hold for the first {size}."]
            : [];
        List<SolveState> solves = [];
        foreach (var (solve, set) in sets.Index())
        {
            var (begun, note) = earlier.Count > 0 ? (Resume(state, solve, earlier[solve]), null) : Start(state, solve, set);
            solves.Add(begun);
            notes.AddRange(solve == 0 && note is not null ? [note] : []);
        }

        state = state with { Solves = solves, CutShort = cutShort ? stops.Reason : null, Notes = [.. state.Notes, .. notes] };
        return Solving(state).Schedule(state);
    }

    public TaskOutput Work(RunState state, int task, Stops stops) => Solving(state).Work(state, task, stops);

    /// <returns>A state with no tasks once every solve is done.</returns>
    public RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops)
    {
        state = Solving(state).Gather(state, outputs, stops);
        return state.Tasks > 0 ? state : WithoutEmptyPlans(state, stops);
    }

    private (SolveState Solve, string? Note) Start(RunState state, int solve, List<SampleSummary> samples)
    {
        var nothing = samples.Sum(sample => sample.Nothing) / samples.Count;
        var everything = samples.Sum(sample => sample.Everything) / samples.Count;
        var begun = LoopOf(state, solve).Begin(new Proposal(Point.Ones([]), nothing), everything);
        var (plan, note) = ObviousAnswer.Find(config.Scenario.Landscape, config.MarketOf(solve), helps: everything > nothing);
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
            History = [new IterationRecord("start", 0, obvious.Value, obvious.Value, context.Seconds())],
        };
        return (settled, note);
    }

    private SolveState Resume(RunState state, int solve, SolveState earlier) => earlier.StopReason == StopReasons.Gap
        ? earlier
        : LoopOf(state, solve).Begin(earlier.Best, earlier.Bound) with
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
                var found = new Proposal(Point.Ones(plan), TrainingValue(state, index, plan));
                solves[index] = solve.Improve(found, solve.Bound, context.Seconds());
            }
        }

        string[] notes = solves[0].Best == state.Solves[0].Best
            ? []
            : [$"The {config.Settings.Method} method had found no plan when it was stopped, so this one is greedy."];
        return state with { Solves = solves, Notes = [.. state.Notes, .. notes] };
    }

    private int[] HastyPlan(int solve, Stops stops)
    {
        var supply = inputs.SupplyOf(solve);
        var futures = supply.ForSearch(supply.KeyOf(0, 0), CancellationToken.None);
        return new GreedySearch(inputs.SpaceOf(solve), futures, new Effort(stops.Finishing)).Hasty();
    }

    /// <summary>A plan's mean on the samples that one of the solves answers for.</summary>
    public double TrainingValue(RunState state, int solve, int[] plan)
    {
        var scenario = config.Scenario;
        int[][] parcels = [config.MarketOf(solve).ParcelsOf(plan)];
        var count = state.SamplesOf(solve);
        var values = PlanSimulator.Score(
            scenario.Landscape, inputs.Training, scenario.Horizon, parcels, config.FirstSampleOf(solve), count, CancellationToken.None);
        return values[0].Sum() / count;
    }

    private SolveStage Solving(RunState state) => new(
        solve => LoopOf(state, solve),
        firstLeads: config.IsSweep && config.Settings.Solve.Method is Method.Dd or Method.Exact);

    private SolveLoop LoopOf(RunState state, int solve)
    {
        var market = config.MarketOf(solve);
        var store = new CascadeStore(context, solve, config.FirstSampleOf(solve), market.Lots, inherits: config.IsSweep && solve > 0);
        var settings = Stops.Timed(config.Settings, context, config.WindUpSeconds);
        var earlier = state.Consensus is null ? null : state.Solves[solve].Best?.Point.Indices;
        var starts = new StartingPlans(earlier, stop => Baseline.Plan(inputs.SpaceOf(solve), inputs.SupplyOf(solve), stop))
        {
            NeedsBaseline = state.Consensus is null && (config.Validation.Count > 0 || config.Settings.Solve.Method is not (Method.Dd or Method.Exact)),
        };
        var program = ConservationDecomposition.For(store, market, (state.Layouts ?? [])[solve], settings, starts);
        return new SolveLoop(program, config.Settings.Solve, context.Seconds);
    }
}

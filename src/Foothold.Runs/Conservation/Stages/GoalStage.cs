using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Goals;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>A run's solves under a goal, in the order of <see cref="RunState.Solves"/>.</summary>
internal sealed record GoalSolves(IReadOnlyList<GoalState> Solves) : IStageRecord
{
    public static string Key => "goals";

    /// <summary>The first solve that is still at work, or else the first.</summary>
    public GoalState InView() => Solves.FirstOrDefault(solve => solve.Tasks.Length > 0) ?? Solves[0];
}

/// <summary>
/// For a risk, the worst-off species and the least cost: iterates all solves, with their tasks in one fan-out.
/// </summary>
internal sealed class GoalStage(ConservationRun run) : Stage<GoalOutput[]>("goal")
{
    private readonly ConservationConfig config = run.Config;

    public override RunState Begin(RunState state, Stops stops) =>
        config.Goal.IsPlain
            ? state
            : Schedule(state, [.. Enumerable.Range(0, config.Solves).Select(solve => LoopOf(solve).Begin())]);

    public override RunState Salvage(RunState state) =>
        state.Find<GoalSolves>() is { } known && known.Solves.All(solve => solve.Rounds > 0)
            ? Conclude(state, known.Solves)
            : state;

    public override string LabelOf(RunState state) =>
        state.Get<GoalSolves>().InView() switch
        {
            { Rounds: 0 } => "start",
            { StopReason: not null } => "evaluate",
            { Frontier: not null } => "close",
            _ => "iterate",
        };

    protected override GoalOutput[] Work(RunState state, int task, Stops stops)
    {
        var solves = state.Get<GoalSolves>().Solves;
        var fanOut = FanOutOf(solves);
        return fanOut.Work(task, WorkOn);

        GoalOutput WorkOn(int solve, int part)
        {
            using var slice = stops.Slice(fanOut.MostPartsPerTask);
            return new GoalWorker(ProblemOf(solve)) { Known = state.Find<Replanned>()?.Lots }.Work(
                solves[solve],
                part,
                solves[solve].StopReason is null ? slice.Stop : stops.Measuring
            );
        }
    }

    protected override RunState Gather(RunState state, GoalOutput[][] outputs, Stops stops)
    {
        var solves = state.Get<GoalSolves>().Solves.ToArray();
        foreach (var parts in FanOutOf(solves).BySolve(outputs))
        {
            solves[parts.Key] = LoopOf(parts.Key)
                .Gather(solves[parts.Key], [.. parts], stops.Solving.IsCancellationRequested ? stops.Reason : null);
            MissedTargets.ThrowIfFinal(config.Scenario, solves[parts.Key]);
        }

        state = Schedule(state, solves);
        return state.Tasks > 0 ? state : Conclude(state, solves);
    }

    private static FanOut FanOutOf(IEnumerable<GoalState> solves) => new(solves.Select(solve => solve.Tasks.Length));

    private static RunState Schedule(RunState state, IReadOnlyList<GoalState> solves) =>
        state.With(new GoalSolves(solves)) with
        {
            Tasks = FanOutOf(solves).Tasks,
        };

    private RunState Conclude(RunState state, IReadOnlyList<GoalState> solves)
    {
        state = state with { Samples = config.Scenario.Samples };
        string[] notes =
            config.Goal.Objective == Objective.LeastCost && !solves[0].Best.MeetsTargets
                ? ["The run was stopped before it found a plan that meets every target. This one comes nearest."]
                : [];
        return state with
        {
            Solves = [.. solves.Select((solve, place) => Concluded(state, solve, place))],
            Notes = [.. state.Notes, .. notes],
        };
    }

    private SolveState Concluded(RunState state, GoalState solve, int place)
    {
        var plan = solve.Best.Lots;
        var (value, bound) = (solve.Best.Score, solve.Bound);
        if (config.Goal.Objective == Objective.LeastCost)
        {
            (value, bound) = (
                run.TrainingValue(state, place, plan),
                run.TrainingValue(state, place, config.MarketOf(place).AllAtOnce)
            );
        }
        else if (config.SeeksExpectation)
        {
            var training = solve.Training ?? new GoalWorker(ProblemOf(place)).MeasureInHaste(solve);
            (value, bound) = (training[0], training[1]);
        }

        return new SolveState(Phase.Done, 0, new Proposal(Point.Ones(plan), value), Math.Max(value, bound))
        {
            History = solve.History,
            Iterations = solve.Iterations,
            BestFoundAt = solve.BestFoundAt,
            Baseline = solve.Greedy is { IsFinished: true } greedy ? Point.Ones(greedy.Lots) : null,
            StopReason = solve.StopReason,
        };
    }

    private GoalLoop LoopOf(int solve) => new(ProblemOf(solve), run.Context.Seconds);

    private GoalProblem ProblemOf(int solve)
    {
        var space = config.Goal.IsBySpecies
            ? run.SpaceOf(solve) with
            {
                Map = run.Instance.UnweightedSites,
            }
            : run.SpaceOf(solve);
        return new GoalProblem(
            config.Goal,
            space,
            run.SupplyOf(solve),
            run.ConsensusSettings,
            most => config.MarketOf(solve, most),
            Circuits
        );
    }

    // Reduced for a sweep's largest budget, which keeps them exact for the smaller ones.
    private Circuit[][] Circuits(CancellationToken stop)
    {
        return run.Context.Cache.GetOrAdd($"{run.Context.CacheKey}/circuits", Build, all =>
            all.Sum(samples => samples.Sum(circuit => 40L * circuit.Steps.Length))
        );

        Circuit[][] Build()
        {
            var market = config.MarketOf(0);
            var measures = Enumerable.Range(0, config.Goal.Measures).ToList();
            var unrollers = measures.ConvertAll(measure => new CascadeUnroller(
                config.Goal.IsBySpecies
                    ? run.Instance.Expansion.Weighted([.. measures.Select(other => other == measure ? 1.0 : 0)])
                    : run.Landscape,
                market,
                run.Horizon
            ));
            var (sampler, reducer) = (run.Instance.TrainingSampler(config), new CascadeReducer(market));
            Circuit[][] circuits = [.. measures.Select(_ => new Circuit[config.Scenario.Samples])];
            for (var sample = 0; sample < config.Scenario.Samples; sample++)
            {
                stop.ThrowIfCancellationRequested();
                var cascade = sampler.Draw(sample);
                foreach (var measure in measures)
                {
                    circuits[measure][sample] = new Circuit(
                        reducer.Reduce(unrollers[measure].Unroll(cascade), stop: CancellationToken.None),
                        market.Lots
                    );
                }
            }

            return circuits;
        }
    }
}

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
internal sealed class GoalStage(ConservationRun run) : Stage<Timed<GoalOutput>[]>("goal")
{
    private readonly ConservationConfig config = run.Config;

    public override RunState Begin(RunState state, Stops stops) =>
        config.Goal.IsPlain
            ? state
            : Schedule(state, [.. Enumerable.Range(0, config.Solves).Select(solve => LoopOf(solve).Begin())]);

    public override RunState Salvage(RunState state) =>
        state.Find<GoalSolves>() is { } known && known.Solves.All(solve => solve.Rounds > 0)
            ? Conclude(state, known.Solves, new CancellationToken(canceled: true))
            : state;

    public override string LabelOf(RunState state) =>
        state.Get<GoalSolves>().InView() switch
        {
            { Rounds: 0 } => "start",
            { StopReason: not null } => "evaluate",
            { Frontier: not null } => "close",
            _ => "iterate",
        };

    protected override Timed<GoalOutput>[] Work(RunState state, int task, Stops stops)
    {
        var solves = state.Get<GoalSolves>().Solves;
        var fanOut = FanOutOf(solves);
        return fanOut.Work(task, WorkOn);

        Timed<GoalOutput> WorkOn(int solve, int part)
        {
            using var slice = stops.Slice(fanOut.MostPartsPerTask);
            var worker = new GoalWorker(ProblemOf(solve)) { Known = state.Find<Replanned>()?.Lots };
            var output = worker.Work(
                solves[solve],
                part,
                solves[solve].StopReason is null ? slice.Stop : stops.Measuring
            );
            var isFirst = solve == 0 && solves[0].Rounds == 0;
            return new(output, isFirst ? PassCost.Measure(run, output.Plans[1].Lots, slice.Stop) : null);
        }
    }

    protected override RunState Gather(RunState state, Timed<GoalOutput>[][] outputs, Stops stops)
    {
        var solves = state.Get<GoalSolves>().Solves.ToArray();
        foreach (var parts in FanOutOf(solves).BySolve(outputs))
        {
            solves[parts.Key] = LoopOf(parts.Key)
                .Gather(
                    solves[parts.Key],
                    [.. parts.Select(part => part.Output)],
                    stops.Solving.IsCancellationRequested ? stops.Reason : null
                );
            MissedTargets.ThrowIfFinal(config, solves[parts.Key]);
        }

        state = Schedule(PassCost.KeptIn(state, outputs), solves);
        return state.Tasks > 0 ? state : Conclude(state, solves, stops.Measuring);
    }

    private static FanOut FanOutOf(IEnumerable<GoalState> solves) => new(solves.Select(solve => solve.Tasks.Length));

    private static RunState Schedule(RunState state, IReadOnlyList<GoalState> solves) =>
        state.With(new GoalSolves(solves)) with
        {
            Tasks = FanOutOf(solves).Tasks,
        };

    private RunState Conclude(RunState state, IReadOnlyList<GoalState> solves, CancellationToken stop)
    {
        var (samples, figures) = OnTraining(solves, stop);
        return state with
        {
            Samples = samples,
            Solves = [.. solves.Zip(figures, (solve, pair) => Concluded(solve, pair[0], pair[1]))],
        };
    }

    // By solve: its value and bound, and how many training samples those hold for.
    private (int Samples, double[][] Figures) OnTraining(IReadOnlyList<GoalState> solves, CancellationToken stop)
    {
        var all = new SampleRange(0, config.Scenario.Samples);
        double[]? Known(GoalState solve) => config.SeeksExpectation ? solve.Training : [solve.Best.Score, solve.Bound];
        double[][] known = [.. solves.Select(Known).OfType<double[]>()];
        if (config.Goal.Objective != Objective.LeastCost && known.Length == solves.Count)
        {
            return (all.Count, known);
        }

        // Buying everything bounds any plan. With a number of samples, the least cost is proven for all of them.
        var market = config.MarketOf(0);
        int[][] plans = [.. solves.Select(solve => solve.Best.Lots).Append(market.AllAtOnce).Select(market.ParcelsOf)];
        stop = config.SeeksExpectation ? stop : CancellationToken.None;
        var outcomes = run.OutcomesOf(plans, SamplePurpose.Training, all, stop);
        double ValueOf(int plan) => Math.Max(0, outcomes.Terms(plan).Average());
        return (outcomes.Futures, [.. solves.Select((_, plan) => new[] { ValueOf(plan), ValueOf(solves.Count) })]);
    }

    private static SolveState Concluded(GoalState solve, double value, double bound)
    {
        var plan = solve.Best.Lots;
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

    private GoalProblem ProblemOf(int solve) => new GoalProblems(run).Of(solve);
}

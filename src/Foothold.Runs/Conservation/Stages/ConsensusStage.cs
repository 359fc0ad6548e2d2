using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>A run's solves by consensus, in the order of its <see cref="Solutions"/>.</summary>
internal sealed record ConsensusSolves(ConsensusState[] All) : IStageRecord
{
    public static string Key => "iterations";
}

/// <summary>The route by consensus: iterates all solves, with their tasks in one fan-out.</summary>
internal sealed class ConsensusStage(ConservationRun run) : Stage<Timed<ConsensusOutput>[]>("consensus")
{
    private readonly ConsensusSettings settings = Routes.ConsensusSettingsOf(run);

    public override RunState Begin(RunState state, Stops stops) =>
        Routes.Next(run, state.Solutions()) == Route.Consensus ? Start(state) : state;

    /// <summary>A plan that only waits for this route still gets its value.</summary>
    public override RunState Salvage(RunState state) =>
        state is { Samples: 0 } && state.Find<ConsensusSolves>() is null && state.Solutions() is not []
            ? Start(state)
            : state;

    public override string LabelOf(RunState state) =>
        state.Get<ConsensusSolves>().All.FirstOrDefault(solve => solve.StopReason is null) switch
        {
            { Rounds: 0 } => "start",
            { Frontier: not null } => "close",
            _ => "iterate",
        };

    public ConsensusLoop LoopOf(int solve) => new(run.ProblemOf(solve), settings, run.Context.Seconds);

    /// <summary>With the value and bound of the races, until the training samples give theirs.</summary>
    public Solution SolutionOf(RunState state, int solve, ConsensusState loop)
    {
        var hasStalled = loop.StopReason is StopReasons.Stalled or StopReasons.IterationLimit;
        var isCostReplicate = run.Config is { Sampling.Replicates: > 1, Scenario.Objective.SeeksLeastCost: true };
        return new Solution(Route.Consensus, loop.Best, loop.Evidence.Score?.Value ?? 0, loop.Evidence.Ceiling)
        {
            StopReason = loop.StopReason,
            History = loop.History,
            Iterations = loop.Iterations,
            BestFoundAt = loop.BestFoundAt,
            Greedy = loop.Greedy,
            Evidence = IsObvious(loop) ? null : loop.Evidence,
            CostBound = loop.CostBound,
            Cut = isCostReplicate ? loop.Relaxations[0].Cut : null,
            CanBeClosed =
                hasStalled
                && settings.HandsOver
                && new IterationSchedule(run.ProblemOf(solve), settings).CanBranch(loop),
        }.After(state.StartOf(solve));
    }

    /// <summary>Its plan is the best in every future, so it ended before its first round.</summary>
    public static bool IsObvious(ConsensusState loop) => loop is { Rounds: 0, StopReason: StopReasons.Gap };

    protected override Timed<ConsensusOutput>[] Work(RunState state, int task, Stops stops)
    {
        var solves = state.Get<ConsensusSolves>().All;
        var fanOut = FanOutOf(solves);
        return fanOut.Work(task, WorkOn);

        Timed<ConsensusOutput> WorkOn(int solve, int part)
        {
            using var slice = stops.Slice(fanOut.MostPartsPerTask);
            var output = new ConsensusWorker(run.ProblemOf(solve), settings).Work(solves[solve], part, slice.Stop);
            var first = task == 0 && state.Find<PassCost>() is null ? output.Plans?[0] ?? output.Greedy?.Lots : null;
            return new(output, first is null ? null : PassCost.Measure(run, first, slice.Stop));
        }
    }

    protected override RunState Gather(RunState state, Timed<ConsensusOutput>[][] outputs, Stops stops)
    {
        ConsensusState[] solves = [.. state.Get<ConsensusSolves>().All];
        var interruption = stops.Solving.IsCancellationRequested ? stops.Reason : null;
        foreach (var parts in FanOutOf(solves).BySolve(outputs))
        {
            solves[parts.Key] = LoopOf(parts.Key)
                .Gather(solves[parts.Key], [.. parts.Select(part => part.Output)], interruption);
        }

        return Schedule(outputs[0][0].Cost is { } cost ? state.With(cost) : state, solves);
    }

    private static FanOut FanOutOf(ConsensusState[] solves) => new(solves.Select(solve => solve.Tasks.Length));

    private RunState Start(RunState state)
    {
        state = state.With(new Starts(state.Solutions()));
        string[] notes = ObviousAnswer.Find(run.ProblemOf(0)).Note is { } note ? [note] : [];
        var solves = Enumerable.Range(0, run.Config.Solves).Select(solve => First(solve, state.StartOf(solve)));
        return Schedule(state with { Notes = [.. state.Notes, .. notes] }, [.. solves]);
    }

    private ConsensusState First(int solve, Solution? start)
    {
        if (ObviousAnswer.Find(run.ProblemOf(solve)).Plan is { } obvious)
        {
            return LoopOf(solve).Begin(obvious, new GreedyPlan(obvious, true)).Finish(StopReasons.Gap) with
            {
                Candidates = [],
            };
        }

        var begun = LoopOf(solve).Begin(start?.Plan, start?.Greedy);
        return start is null
            ? begun
            : begun with
            {
                Evidence = begun.Evidence.AfterCeiling(start.Bound),
                CostBound = Math.Max(begun.CostBound, start.CostBound),
            };
    }

    private RunState Schedule(RunState state, ConsensusState[] solves) =>
        state
            .With(new ConsensusSolves(solves))
            .WithSolutions(solves.Select((loop, solve) => SolutionOf(state, solve, loop))) with
        {
            Tasks = FanOutOf(solves).Tasks,
        };
}

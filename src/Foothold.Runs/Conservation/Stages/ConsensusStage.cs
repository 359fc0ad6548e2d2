using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>A run's solves by consensus, in the order of <see cref="RunState.Solves"/>.</summary>
internal sealed record ConsensusSolves(IReadOnlyList<ConsensusState> Solves) : IStageRecord
{
    public static string Key => "consensus";

    /// <summary>The first solve that is still at work, or else the chosen one.</summary>
    public ConsensusState InView(int chosen) =>
        Solves.FirstOrDefault(solve => solve.StopReason is null) ?? Solves[chosen];
}

/// <summary>
/// For automatic samples and large landscapes: iterates all solves by consensus, with their tasks in one fan-out.
/// </summary>
internal sealed class ConsensusStage(ConservationRun run) : Stage<Timed<ConsensusOutput>[]>("consensus")
{
    private readonly ConservationConfig config = run.Config;

    public override RunState Begin(RunState state, Stops stops)
    {
        var isNeeded = config.Goal.IsPlain && (config.SeeksExpectation || run.Instance.Capacity.NeedsConsensus(config));
        if (!isNeeded || state.Find<ConsensusSolves>() is not null)
        {
            return state;
        }

        List<ConsensusState> solves = [];
        for (var solve = 0; solve < config.Solves; solve++)
        {
            var begun = run.LoopOf(solve).Begin();
            if (state.Find<Replanned>() is { } earlier)
            {
                var bound = config.SeeksExpectation ? begun.Bound : Math.Min(begun.Bound, earlier.Bound ?? begun.Bound);
                begun = begun with
                {
                    Best = earlier.Lots,
                    Bound = bound,
                    Greedy = earlier.Greedy,
                    Candidates = earlier.Greedy is { } greedy ? [greedy.Lots] : [],
                };
            }

            var (obvious, note) = ObviousAnswer.Find(run.Landscape, config.MarketOf(solve));
            solves.Add(obvious is null ? begun : begun.Settle(obvious));
            if (solve == 0 && note is not null)
            {
                state = state with { Notes = [.. state.Notes, note] };
            }
        }

        return Schedule(state, solves);
    }

    public override string LabelOf(RunState state) =>
        state.Get<ConsensusSolves>().InView(0).Rounds == 0 ? "start" : "iterate";

    protected override Timed<ConsensusOutput>[] Work(RunState state, int task, Stops stops)
    {
        var solves = state.Get<ConsensusSolves>().Solves;
        var fanOut = FanOutOf(solves);
        return fanOut.Work(task, WorkOn);

        Timed<ConsensusOutput> WorkOn(int solve, int part)
        {
            using var slice = stops.Slice(fanOut.MostPartsPerTask);
            var output = WorkerOf(solve).Work(solves[solve], part, slice.Stop);
            var first = task == 0 && state.Find<PassCost>() is null ? output.Plan ?? output.Greedy?.Lots : null;
            return new(output, first is null ? null : PassCost.Measure(run, first, slice.Stop));
        }
    }

    protected override RunState Gather(RunState state, Timed<ConsensusOutput>[][] outputs, Stops stops)
    {
        var solves = state.Get<ConsensusSolves>().Solves.ToArray();
        var isStopped = stops.Solving.IsCancellationRequested;
        foreach (var parts in FanOutOf(solves).BySolve(outputs))
        {
            var next = run.LoopOf(parts.Key)
                .Gather(solves[parts.Key], [.. parts.Select(part => part.Output)], isStopped);
            solves[parts.Key] = next.StopReason == StopReasons.TimeLimit ? next.Finish(stops.Reason) : next;
        }

        return Schedule(PassCost.KeptIn(state, outputs), solves);
    }

    private static FanOut FanOutOf(IEnumerable<ConsensusState> solves) =>
        new(solves.Select(solve => solve.Tasks.Length));

    private static RunState Schedule(RunState state, IReadOnlyList<ConsensusState> solves) =>
        state.With(new ConsensusSolves(solves)) with
        {
            Tasks = FanOutOf(solves).Tasks,
        };

    private ConsensusWorker WorkerOf(int solve)
    {
        var space = run.SpaceOf(solve);
        var replicates = () =>
            new ReplicateSolver(run.Landscape, space.Market, space.Horizon, run.Futures(SamplePurpose.Replication));
        return new ConsensusWorker(space, run.SupplyOf(solve), run.ConsensusSettings, replicates);
    }
}

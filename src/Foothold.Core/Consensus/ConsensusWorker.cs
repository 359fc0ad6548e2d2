using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>Does one task of a fan-out. Its random numbers follow from the round and the task alone.</summary>
/// <param name="replicates">Needed only with automatic samples.</param>
internal sealed class ConsensusWorker(
    PlanSpace space,
    FutureSupply supply,
    ConsensusSettings settings,
    Func<ReplicateSolver> replicates
)
{
    // The share of the target gap that a replicate's search may leave open.
    private const double ReplicateTolerance = 0.1;

    // In budgets. Which suits a landscape cannot be told beforehand, so the iterations take turns.
    private static readonly double[] RichStarts = [10, 3, 300];

    public ConsensusOutput Work(ConsensusState state, int part, CancellationToken stop)
    {
        var task = state.Tasks[part];
        var effort = new Effort(stop);
        var key = supply.KeyOf(state.Rounds, part);
        var output = new ConsensusOutput();
        try
        {
            // The first plan is made whatever the time, so that no run ends without one.
            if (task.Kind == TaskKind.HastyPlan)
            {
                var first = supply.ForSearch(key, CancellationToken.None);
                return output with { Plan = new GreedySearch(space, first, effort).Hasty() };
            }

            stop.ThrowIfCancellationRequested();
            var futures = task.FirstSample is { } sample
                ? supply.Training(sample, task.RaceFutures, stop)
                : supply.ForSearch(key, stop);
            if (task.RaceFutures > 0)
            {
                output = output with { Race = RaceTally.Run(space, state.Runners, futures, task.RaceFutures, effort) };
            }

            stop.ThrowIfCancellationRequested();
            return task.Kind switch
            {
                TaskKind.Greedy => output with { Greedy = Baseline.Plan(space, supply, stop) },
                TaskKind.Ascent => output with { Plan = Ascend(state, task, futures, key, effort) },
                TaskKind.Corridors => output with { Plan = Rebuild(state, task, futures, key, effort) },
                TaskKind.Cuts => output with { Cuts = Cut(state, task, futures, effort) },
                TaskKind.Replicate => Replicate(state, task, output, effort),
                _ => output,
            };
        }
        catch (OperationCanceledException)
        {
            return output;
        }
    }

    private int[] Ascend(ConsensusState state, ConsensusTask task, FutureSeries futures, ulong key, Effort effort)
    {
        // Starts differ: the relaxation, which sees corridors; the plans so far, to refine them; and a rich one.
        var turn = task.Place + (state.Tasks.Count(other => other.Kind == TaskKind.Ascent) * (state.Rounds - 1));
        var start = turn % 2 == 0 || state.Rounds == 1 ? state.Relaxation.Point.Shares() : Votes.Of(state, space.Lots);
        var richness = turn % 4 == 2 ? RichStarts[turn / 4 % RichStarts.Length] : 1;
        var ascent = new PurchaseAscent(space, SplitMix.Derive(key, 1), effort);
        var plan = ascent.Run(start, richness, futures, (int)task.Size);
        return effort.Stopped ? plan : Tidy(plan, futures, (int)task.Size / 16, effort);
    }

    private int[] Tidy(int[] plan, FutureSeries futures, int passes, Effort effort)
    {
        var trimmed = IdleLots.Drop(space, plan, futures, Math.Max(passes, 16), effort);
        return new GreedySearch(space, futures, effort).Complete(trimmed);
    }

    private int[] Rebuild(ConsensusState state, ConsensusTask task, FutureSeries futures, ulong key, Effort effort)
    {
        IFuture[] all = [.. Enumerable.Range(0, futures.Count ?? 1).Select(_ => futures.Next())];
        var start = task.Place switch
        {
            0 => space.Market.Round(state.Relaxation.Point.Shares()),
            1 => [],
            _ => state.Best,
        };
        return new CorridorRebuilding(space, all, key, effort).Improve(start, task.Size);
    }

    private CutBatch? Cut(ConsensusState state, ConsensusTask task, FutureSeries futures, Effort effort)
    {
        var relaxation = state.Relaxation;
        var ascent = new CutAscent(space, relaxation.Point, effort)
        {
            Multipliers = relaxation.Multipliers?.ElementAtOrDefault(task.Place),
        };
        return ascent.Run(futures, (int)task.Size, isQuick: state.Rounds < IterationSchedule.QuickRounds);
    }

    private ConsensusOutput Replicate(ConsensusState state, ConsensusTask task, ConsensusOutput output, Effort effort)
    {
        var set = (state.Evidence?.ReplicateSets ?? 0) * IterationSchedule.Replicates;
        var first = (set + task.Place) * IterationSchedule.MostReplicateSamples;
        var solved = replicates()
            .Solve(first, (int)task.Size, state.Runners, ReplicateTolerance * settings.Gap, effort);
        return output with { Plan = solved?.Plan, Replicate = solved?.Bound };
    }
}

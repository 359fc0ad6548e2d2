using Foothold.Core.Cascades;
using Foothold.Core.Cuts;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>Does one task of a fan-out. Its random numbers follow from the round and the task alone.</summary>
internal sealed class ConsensusWorker(Problem problem, ConsensusSettings settings)
{
    // The share of the target gap that a replicate's search may leave open.
    private const double ReplicateTolerance = 0.1;
    private const double ClearlyShort = 0.97;

    // In budgets. Which suits a landscape cannot be told beforehand, so the iterations take turns.
    private static readonly double[] RichStarts = [10, 3, 300];

    private readonly FutureSupply supply = problem.Futures;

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
                return output with
                {
                    Plans = [new GreedySearch(problem, supply.ForSearch(key, CancellationToken.None), effort).Hasty()],
                };
            }

            stop.ThrowIfCancellationRequested();
            var futures = FuturesOf(task, key, stop);
            if (task.RaceFutures > 0)
            {
                output = output with { Race = problem.Race(state.Contenders, futures, task.RaceFutures, effort) };
            }

            stop.ThrowIfCancellationRequested();
            return task.Kind switch
            {
                TaskKind.Greedy => output with { Greedy = Baseline.Plan(problem, stop) },
                TaskKind.Search => output with { Plans = Search(state, task, futures, key, effort) },
                TaskKind.Corridors => output with { Plans = [Rebuild(state, task, futures, key, effort)] },
                TaskKind.Cuts => output with { Cuts = Cut(state, task, futures, effort) },
                TaskKind.Replicate => Replicate(state, task, output, effort),
                TaskKind.Branch => Branch(state, task, key, effort),
                _ => output,
            };
        }
        catch (OperationCanceledException)
        {
            return output;
        }
    }

    // Fresh futures stand in for fixed samples only under a plain mean. A tail or a target is too much their own.
    private FutureSeries FuturesOf(ConsensusTask task, ulong key, CancellationToken stop) =>
        task.Samples is null && (supply.IsUnlimited || problem.Objective.IsPlain)
            ? supply.ForSearch(key, stop)
            : supply.LaidOut(task.Samples ?? supply.Training, stop);

    private int[][] Search(ConsensusState state, ConsensusTask task, FutureSeries futures, ulong key, Effort effort)
    {
        // Starts differ: the relaxation, which sees corridors; the plans so far, to refine them; and a rich one.
        var turn = task.Place + (state.Tasks.Count(other => other.Kind == TaskKind.Search) * (state.Rounds - 1));
        var start =
            task.Refines is { } plan ? PlanSearch.Near(state.Contenders[plan], problem.Market)
            : turn % 2 == 0 || state.Rounds == 1 ? state.Relaxations[0].Point.Shares()
            : ConsensusLoop.Votes([state.Best, .. state.Contenders], problem.Market);
        var richness = turn % 4 == 2 && task.Refines is null ? RichStarts[turn / 4 % RichStarts.Length] : 1;
        var search = new PlanSearch(problem, futures, (int)task.Size, key, effort) { IsGreedy = settings.IsGreedy };
        return Aim.Of(problem, settings).Search(search, state, task, start, richness);
    }

    private int[] Rebuild(ConsensusState state, ConsensusTask task, FutureSeries futures, ulong key, Effort effort)
    {
        IFuture[] all = [.. Enumerable.Range(0, futures.Count ?? 1).Select(_ => futures.Next())];
        var start = task.Place switch
        {
            0 => problem.Market.Round(state.Relaxations[0].Point.Shares()),
            1 => [],
            _ => state.Best,
        };
        return new CorridorRebuilding(problem, all, key, effort).Improve(start, task.Size);
    }

    private CutBatch? Cut(ConsensusState state, ConsensusTask task, FutureSeries futures, Effort effort)
    {
        var pooled = state.Relaxations[task.Relaxation];
        var ascent = new CutAscent(
            problem.Relaxations[task.Relaxation],
            pooled.Point,
            pooled.Multipliers,
            effort,
            task.Budget
        )
        {
            ClusterPrices = pooled.Multipliers?.Clusters?.ElementAtOrDefault(task.Place),
        };
        return ascent.Run(futures, (int)task.Size, isQuick: state.Rounds < IterationSchedule.QuickRounds);
    }

    private ConsensusOutput Replicate(ConsensusState state, ConsensusTask task, ConsensusOutput output, Effort effort)
    {
        var before = effort.Spent;
        var number = ((state.Replicates?.Number ?? 0) * IterationSchedule.TasksEach) + task.Place;
        var samples = new SampleRange(number * ReplicateSchedule.MostSamples, (int)task.Size);
        var within = problem.Within(task.Budget);
        var circuits = SampleTree.Draw(within, SamplePurpose.Replication, samples, effort);
        List<(int[] Plan, double Bound)> solved = [];
        var budgets = Aim.Of(problem, settings).BudgetsOf(state, task);
        foreach (var budget in budgets)
        {
            // A bound holds for every lower budget too, so one that is clearly below the targets ends the work.
            var tree = new SampleTree(problem.Within(budget), circuits, effort);
            solved.Add(
                solved is [.., { Bound: < ClearlyShort } last]
                    ? last
                    : tree.Solve(state.Contenders, ReplicateTolerance * settings.Gap)
            );
        }

        var scores = new SampleTree(within, circuits, effort).ScoresOf(state.Contenders);
        var replicate = new Replicate(budgets, [.. solved.Select(one => one.Bound)], scores, effort.Spent - before);
        return effort.Stopped
            ? output
            : output with
            {
                Plans = [.. solved.Select(one => one.Plan)],
                Replicate = replicate,
            };
    }

    private ConsensusOutput Branch(ConsensusState state, ConsensusTask task, ulong key, Effort effort)
    {
        // Reduced for the whole budget, which keeps them exact for any smaller one.
        var circuits = supply.Cached(
            $"circuits/{supply.Training.First}/{problem.Market.Funds}",
            () => SampleTree.Draw(problem, SamplePurpose.Training, supply.Training, effort),
            all => all.Sum(samples => samples.Sum(circuit => 40L * circuit.Steps.Length))
        );
        var shares = state.Tasks.Count(other => other.Kind == TaskKind.Branch);
        var open = state.Frontier is { } stored ? Frontier.FromBytes(stored).Share(task.Place, shares) : null;
        var weights = state.Relaxations[0].Multipliers?.Weights.Samples ?? [];
        var (plan, left) = new SampleTree(problem.Within(task.Budget), circuits, effort).Explore(
            state.Best,
            weights,
            open,
            settings.Gap,
            task.Size,
            key
        );
        return new ConsensusOutput { Plans = plan is null ? null : [plan], Frontier = left.ToBytes() };
    }
}

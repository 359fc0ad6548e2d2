using Foothold.Core.Cuts;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;

namespace Foothold.Core.Consensus;

/// <summary>
/// Decides what the tasks of each round are. They start small, so that a plan and a bound come early, and grow until
/// each takes a few seconds. Their number and size follow from counted work, never from the clock or the host.
/// </summary>
internal sealed class IterationSchedule(Problem problem, ConsensusSettings settings)
{
    /// <summary>The first rounds only have to bring the point near, so they make quick cuts.</summary>
    public const int QuickRounds = 2;

    public const int TasksEach = 8;
    public const long TaskWork = 3 * Effort.Second;

    /// <summary>Branch-and-cut closes the gap of a market of up to about this many lots in seconds.</summary>
    public const int FewLots = 500;

    private const int MostCuts = 16_384;
    private const int FewestAscentPasses = 160;

    // A task hands every value of its race to the fan-in.
    private const int MostRaceValues = 200_000;

    // Where passes are cheap, even the first ascents get this many.
    private const int CheapAscentPasses = 2000;
    private const long CheapAscentWork = Effort.Second / 4;

    // Fixed samples: a cluster's size, and what it may hold. A node takes about 10 bytes.
    private const int FewestClusters = 4;
    private const int LargestCluster = 250;
    private const long MostClusterNodes = 12_000_000;

    // Corridors are rebuilt on all samples at once, which pays only for very few.
    private const int MostCorridorSamples = 3;

    // Branch-and-cut is tried on samples of up to this many nodes each, or in all. On few, it is so quick that it takes
    // over from the first plans. Otherwise it waits for a good plan, and until any weights on the samples have settled.
    private const long BranchableNodes = 100_000;
    private const long BranchableNodesInAll = 2_000_000;
    private const long FewNodes = 20_000;
    private const int FirstBranchingRound = 3;
    private const int FirstRoundUnderWeights = 5;
    private const int BranchingTasks = 2;

    private readonly FutureSupply futures = problem.Futures;
    private readonly Aim aim = Aim.Of(problem, settings);
    private readonly ReplicateSchedule replicates = new(problem, settings);

    public bool HasFewLots => problem.Lots <= FewLots;

    public bool HasFewNodes(ConsensusState state) => state.Relaxations[0].Nodes * futures.Samples <= FewNodes;

    /// <summary>Whether branch-and-cut can narrow the gap on the fixed samples.</summary>
    public bool CanBranch(ConsensusState state)
    {
        var nodes = state.Relaxations[0].Nodes;
        var fits = settings.MustBranch || nodes <= BranchableNodes || nodes * futures.Samples <= BranchableNodesInAll;
        return settings.MayBranch && !futures.IsUnlimited && fits && OpenNodes(state) > 0;
    }

    /// <param name="state">Still lists the tasks of the round that has just ended.</param>
    public ConsensusTask[] Next(ConsensusState state)
    {
        var mostFutures = MostRaceValues / (state.Contenders.Length * problem.Objective.Measures);
        return
        [
            .. TasksOf(state)
                .Select(task =>
                    task with
                    {
                        Budget = aim.BudgetFor(state, task),
                        RaceFutures = futures.IsUnlimited ? Math.Min(task.RaceFutures, mostFutures) : task.RaceFutures,
                    }
                ),
        ];
    }

    private static int OpenNodes(ConsensusState state) =>
        state.Frontier is { } stored ? Frontier.FromBytes(stored).Open.Count : 1;

    private static IEnumerable<ConsensusTask> Many(TaskKind kind, int count, long size) =>
        Enumerable.Range(0, count).Select(place => new ConsensusTask(kind, place, size));

    private static IEnumerable<ConsensusTask> Racing(IEnumerable<ConsensusTask> tasks, int futures) =>
        tasks.Select(task => task with { RaceFutures = futures });

    private static long Doubled(long first, int times) => first << Math.Min(times, 20);

    private static int CutsPerTask(PooledCuts relaxation, int rounds)
    {
        var affordable = Math.Max(32, TaskWork / Math.Max(1, relaxation.Work));
        return (int)Math.Min(Math.Min(Doubled(16, rounds), affordable), MostCuts);
    }

    private IEnumerable<ConsensusTask> TasksOf(ConsensusState state)
    {
        if (state.Rounds == 0)
        {
            var first = settings.IsGreedy && aim.NeedsBaseline ? TaskKind.Greedy : TaskKind.HastyPlan;
            return [new(first), .. Cuts(state, tasks: 1)];
        }

        // The plans of replicates and of branching are raced before any more is spent on the bound, and a race is
        // cheap.
        if (state is { Tasks: [{ Kind: TaskKind.Replicate or TaskKind.Branch }, ..], Candidates: not [] })
        {
            return futures.IsUnlimited
                ? Racing([.. Refinements(state), .. Many(TaskKind.Race, TasksEach, 0)], replicates.RaceAfter(state))
                    .Take(TasksEach)
                : Clusters(TaskKind.Race, 0);
        }

        if (HasFewLots && replicates.SamplesFor(state) is { } samples)
        {
            return Racing(Many(TaskKind.Replicate, TasksEach, samples), ReplicateSchedule.RaceBefore(samples));
        }

        var cuts = CutsPerTask(state.Relaxations[0], state.Rounds);
        ConsensusTask[] searches = [.. Searches(state, cuts)];
        var firstRound = problem.Objective.Statistic is Mean ? FirstBranchingRound : FirstRoundUnderWeights;
        var isDue = state.Rounds >= firstRound || (state.Rounds > 1 && HasFewNodes(state));
        if (isDue && !settings.HandsOver && CanBranch(state))
        {
            var work = Math.Min(2 * TaskWork, Doubled(Effort.Second / 2, state.Slices));
            var isImproving = IsImproving(state) && !HasFewNodes(state);
            return
            [
                .. Many(TaskKind.Branch, Math.Min(OpenNodes(state), BranchingTasks), work),
                .. searches.Take(isImproving ? 1 : 0),
            ];
        }

        IEnumerable<ConsensusTask> all = [.. searches, .. Cuts(state, TasksEach - searches.Length)];
        return futures.IsUnlimited ? Racing(all, cuts) : all;
    }

    // The replicates' plans are for a budget that is likely too low, so searches go on from them.
    private IEnumerable<ConsensusTask> Refinements(ConsensusState state) =>
        Many(TaskKind.Search, problem.Objective.SeeksLeastCost ? 2 : 0, SearchPasses(state, cuts: 0))
            .Select(task => task with { Refines = 1 + (task.Place % state.Candidates.Length) });

    private static int SearchPasses(ConsensusState state, int cuts)
    {
        var cheap = Math.Min(CheapAscentPasses, CheapAscentWork / Math.Max(1, state.Relaxations[0].Work));
        return (int)Math.Max(Math.Max(FewestAscentPasses, cheap), 5 * cuts);
    }

    private static bool IsImproving(ConsensusState state) => state.Rounds - state.ImprovedIn <= 2;

    private IEnumerable<ConsensusTask> Searches(ConsensusState state, int cuts)
    {
        var isFirst = state.Rounds == 1;
        var passes = SearchPasses(state, cuts);
        if (settings.IsGreedy)
        {
            return Many(TaskKind.Search, state.Rounds + 1 < aim.GreedyRounds ? 1 : 0, passes);
        }

        var later = IsImproving(state) ? 4 : 2;
        var searches = Many(TaskKind.Search, isFirst ? 1 : later, passes);
        var hasFewFutures = futures.IsCertain || (futures.Fresh is null && futures.Samples <= MostCorridorSamples);
        if (hasFewFutures && !futures.IsUnlimited && problem.Objective.IsPlain)
        {
            var work = Math.Min(TaskWork, Doubled(Effort.Second / 20, state.Rounds));
            searches = [.. Many(TaskKind.Corridors, 4, work), .. Many(TaskKind.Search, 1, FewestAscentPasses)];
        }

        return isFirst && state.Greedy is null && aim.NeedsBaseline ? searches.Prepend(new(TaskKind.Greedy)) : searches;
    }

    // While a looser relaxation gives the lower bound, it has all of the tasks on fresh futures but one.
    private IEnumerable<ConsensusTask> Cuts(ConsensusState state, int tasks) =>
        state.Relaxations.SelectMany(
            (relaxation, place) =>
            {
                var cuts = CutsPerTask(relaxation, state.Rounds);
                var count =
                    state.Relaxations.Length == 1 ? tasks
                    : place == 0 ? 1
                    : Math.Max(1, tasks - 1);
                var own = futures.IsUnlimited
                    ? Many(TaskKind.Cuts, count, cuts)
                    : Clusters(TaskKind.Cuts, state.Rounds == 0 ? 4 : cuts);
                return own.Select(task =>
                    task with
                    {
                        Relaxation = place,
                        RaceFutures = place == 0 ? task.RaceFutures : 0,
                    }
                );
            }
        );

    // The same in every round, as each cluster keeps its multipliers. Each scores the contenders on its samples too.
    private IEnumerable<ConsensusTask> Clusters(TaskKind kind, int passes)
    {
        var largest = Math.Clamp(
            MostClusterNodes / Math.Max(1, (long)problem.Map.Sites * futures.Horizon),
            1,
            LargestCluster
        );
        var needed = (int)((futures.Samples + largest - 1) / largest);
        var count = problem.Objective.IsPlain ? Math.Max(Math.Min(futures.Samples, FewestClusters), needed) : 1;
        for (var cluster = 0; cluster < count; cluster++)
        {
            var samples = futures.Training.Share(cluster, count);
            yield return new ConsensusTask(kind, cluster, samples.Count * Math.Max(1, passes / samples.Count))
            {
                Samples = samples,
                RaceFutures = samples.Count,
            };
        }
    }
}

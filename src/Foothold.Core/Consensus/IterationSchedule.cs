using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>
/// Decides what the tasks of each round are. They start small, so that a plan and a bound come early, and grow until
/// each takes a few seconds. Their number and size follow from counted work, never from the clock or the host.
/// </summary>
internal sealed class IterationSchedule(PlanSpace space, FutureSupply supply, ConsensusSettings settings)
{
    /// <summary>The first rounds only have to bring the point near, so they make quick cuts.</summary>
    public const int QuickRounds = 2;

    public const int Replicates = 8;
    public const int MostReplicateSamples = 2048;

    // Branch-and-cut closes the gap of a market of up to about this many lots in seconds.
    public const int FewLots = 500;

    private const int TasksEach = 8;
    private const long TaskWork = 3 * Effort.Second;
    private const int MostCuts = 16_384;
    private const int FewestAscentPasses = 160;
    private const int FirstReplicateRound = 3;

    // The first replicates have the samples at which unseen futures alone would take the target gap, and these more.
    private const int SpareReplicateSamples = 64;
    private const int FewestReplicateSamples = 48;
    private const int MostFirstReplicateSamples = 256;

    // Over all samples of a first replicate. Drawing and reducing them takes a few seconds.
    private const long MostFirstReplicateNodes = 10_000_000;

    // For each sample of a replicate.
    private const int RaceFuturesBeforeReplicates = 8;
    private const int RaceFuturesAfterReplicates = 24;
    private const int MostRaceFuturesBeforeReplicates = 512;

    // Where passes are cheap, even the first ascents get this many.
    private const int CheapAscentPasses = 2000;
    private const long CheapAscentWork = Effort.Second / 4;

    // Fixed samples: a cluster's size, and what it may hold. A node takes about 10 bytes.
    private const int FewestClusters = 4;
    private const int LargestCluster = 250;
    private const long MostClusterNodes = 12_000_000;

    // Corridors are rebuilt on all samples at once, which pays only for very few.
    private const int MostCorridorSamples = 3;

    public ConsensusTask[] First() =>
        [
            new ConsensusTask(settings.IsGreedy ? TaskKind.Greedy : TaskKind.HastyPlan, 0, 0),
            .. settings.IsAuto ? [new ConsensusTask(TaskKind.Cuts, 0, 16)] : Clusters(4),
        ];

    /// <param name="state">Still lists the tasks of the round that has just ended.</param>
    public ConsensusTask[] Next(ConsensusState state)
    {
        // If one of the replicates' own plans is better, its lead comes off the limit, and a race is cheap.
        if (state.Tasks[0].Kind == TaskKind.Replicate && state.Candidates.Length > 0)
        {
            return Racing(Many(TaskKind.Race, TasksEach, 0), RaceFuturesAfterReplicates * state.ReplicateSamples);
        }

        if (ReplicateSamples(state) is { } samples)
        {
            var futures = Math.Min(
                RaceFuturesBeforeReplicates * samples,
                Math.Max(MostRaceFuturesBeforeReplicates, 2 * samples)
            );
            return Racing(Many(TaskKind.Replicate, Replicates, samples), futures);
        }

        var cuts = CutsPerTask(state);
        ConsensusTask[] searches = settings.IsGreedy ? [] : [.. Searches(state, cuts)];
        if (!settings.IsAuto)
        {
            return [.. searches, .. Clusters(cuts)];
        }

        return Racing([.. searches, .. Many(TaskKind.Cuts, TasksEach - searches.Length, cuts)], cuts);
    }

    private static ConsensusTask[] Racing(IEnumerable<ConsensusTask> tasks, int futures) =>
        [.. tasks.Select(task => task with { RaceFutures = futures })];

    private static IEnumerable<ConsensusTask> Many(TaskKind kind, int count, long size) =>
        Enumerable.Range(0, count).Select(place => new ConsensusTask(kind, place, size));

    private static int CutsPerTask(ConsensusState state)
    {
        var wanted = 16L << Math.Min(state.Rounds, 20);
        var affordable = Math.Max(32, TaskWork / Math.Max(1, state.Relaxation.Work));
        return (int)Math.Min(Math.Min(wanted, affordable), MostCuts);
    }

    private IEnumerable<ConsensusTask> Searches(ConsensusState state, int cuts)
    {
        var isFirst = state.Rounds == 1;
        var isImproving = state.Rounds - state.ImprovedIn <= 2;
        var cheap = Math.Min(CheapAscentPasses, CheapAscentWork / Math.Max(1, state.Relaxation.Work));
        var passes = Math.Max(Math.Max(FewestAscentPasses, cheap), 5 * cuts);
        var laterAscents = isImproving ? 4 : 2;
        IEnumerable<ConsensusTask> searches = Many(TaskKind.Ascent, isFirst ? 1 : laterAscents, passes);
        if (!settings.IsAuto && (supply.IsCertain || (supply.Fresh is null && supply.Samples <= MostCorridorSamples)))
        {
            var work = Math.Min(TaskWork, (Effort.Second / 20) << Math.Min(state.Rounds, 20));
            searches = [.. Many(TaskKind.Corridors, 4, work), .. Many(TaskKind.Ascent, 1, FewestAscentPasses)];
        }

        return isFirst && state.Greedy is null ? searches.Prepend(new ConsensusTask(TaskKind.Greedy, 0, 0)) : searches;
    }

    // The same in every round, as each cluster keeps its multipliers. Each scores the candidates on its samples too.
    private IEnumerable<ConsensusTask> Clusters(int cuts)
    {
        var samples = supply.Samples;
        var largest = Math.Clamp(
            MostClusterNodes / Math.Max(1, (long)space.Map.Sites * space.Horizon),
            1,
            LargestCluster
        );
        var count = Math.Max(Math.Min(samples, FewestClusters), (int)((samples + largest - 1) / largest));
        for (var cluster = 0; cluster < count; cluster++)
        {
            var first = (int)((long)cluster * samples / count);
            var size = (int)((cluster + 1L) * samples / count) - first;
            yield return new ConsensusTask(TaskKind.Cuts, cluster, size * Math.Max(1, cuts / size))
            {
                FirstSample = first,
                RaceFutures = size,
            };
        }
    }

    // Replicates take over where the relaxation alone would leave too wide a gap, for as long as they narrow it.
    private int? ReplicateSamples(ConsensusState state)
    {
        if (state.Evidence is not { } evidence || !settings.MayBranch || space.Lots > FewLots)
        {
            return null;
        }

        var samples =
            evidence.ReplicateSets == 0 ? FirstSamples(evidence, state.Relaxation.Nodes) : 2 * state.ReplicateSamples;
        var isDue = state.Rounds >= FirstReplicateRound && evidence.Scores.Mean < (1 - settings.Gap) * evidence.Ceiling;
        var isUseful =
            evidence.ReplicateSets - evidence.UsefulReplicateSets < 2
            && evidence.LeastFromReplicates(Replicates * 2 * samples) < evidence.Limit;
        var isAffordable = samples <= MostReplicateSamples && state.ReplicateWork <= 4 * TaskWork;
        return (isDue || evidence.ReplicateSets > 0) && isUseful && isAffordable ? samples : null;
    }

    private int FirstSamples(TrueGapEvidence evidence, long nodes)
    {
        // The allowance falls in proportion to the futures.
        const int Probe = 1000;
        var target = Math.Max(settings.Gap * evidence.Scores.Mean, double.Epsilon);
        var needed = evidence.LeastFromReplicates(Replicates * Probe) * Probe / target;
        var most = Math.Clamp(
            MostFirstReplicateNodes / Math.Max(1, nodes),
            FewestReplicateSamples,
            MostFirstReplicateSamples
        );
        return (int)Math.Min(needed + SpareReplicateSamples, most);
    }
}

using Foothold.Core.Decomposition;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>
/// The fan-ins of the decomposition for large landscapes and for automatic samples. Each task moves its own copy of a
/// fractional plan through its own futures. A fan-in averages the copies and their cuts, which gives the bound, updates
/// the multipliers, and extracts plans for the next round to race. It keeps no state.
/// </summary>
/// <param name="clock">Seconds since the run began. Only recorded; no decision depends on it.</param>
internal sealed class ConsensusLoop(
    PlanSpace space,
    FutureSupply supply,
    ConsensusSettings settings,
    Func<double> clock
)
{
    private const double WideGap = 0.25;

    // Of the target gap. A smaller lead is not worth what is known of the best plan so far.
    private const double SlightLead = 0.1;

    private readonly IterationSchedule schedule = new(space, supply, settings);

    public ConsensusState Begin()
    {
        var bound = HighestValue.Of(space);
        return new ConsensusState([], Sharpen(bound))
        {
            Tasks = schedule.First(),
            Candidates = [],
            History = [],
            Relaxation = new PooledCuts(RelaxedPoint.Even(space.Market), LinearCut.OfAllSites(space.Map)),
            Evidence = settings.IsAuto ? TrueGapEvidence.Below(bound) : null,
            BestFoundAt = clock(),
        };
    }

    /// <param name="isStopped">The time limit has struck, or the user has cancelled.</param>
    public ConsensusState Gather(ConsensusState state, IReadOnlyList<ConsensusOutput> outputs, bool isStopped)
    {
        var runners = state.Runners;
        state = state with
        {
            Rounds = state.Rounds + 1,
            LastRoundWithoutCuts = state.Tasks.Any(task => task.Kind == TaskKind.Cuts)
                ? state.LastRoundWithoutCuts
                : state.Rounds + 1,
            Evidence = state.Evidence?.Within(HighestValue.Of(space)),
            Greedy = state.Greedy ?? outputs.Select(output => output.Greedy).FirstOrDefault(plan => plan is not null),
        };
        var race = RaceTally.Sum(runners.Length, outputs.Select(output => output.Race).OfType<RaceTally>());
        var isDecided = settings.IsAuto ? race.Futures >= 2 : race.Futures == supply.Samples;
        var winner = isDecided ? race.Winner(settings.IsAuto ? 1 : 0) : 0;
        var unraced = isDecided ? [] : state.Candidates;

        // A race that was cut short may show too little of its winner, which then waits for the last race.
        var isSlight = race.Leads[winner].Mean < SlightLead * settings.Gap * race.Values[0].Mean;
        if ((isStopped || isSlight) && WouldWidenGap(state, race, winner))
        {
            unraced = isStopped ? [runners[winner]] : [];
            winner = 0;
        }

        state = isDecided ? Crown(state, race, winner) : state;
        state = PoolReplicates(PoolCuts(state, outputs), outputs, winner);
        state = Log(state with { Candidates = Extract(state, outputs, unraced) });

        var reason = ConsensusStopping.Reason(state, settings, supply.Samples);
        if (isStopped && reason != StopReasons.Gap)
        {
            reason = StopReasons.TimeLimit;
        }

        return reason is null ? state with { Tasks = schedule.Next(state) } : state.Finish(reason);
    }

    /// <summary>After a stop: takes the winner among the plans that were left, unless that widens the gap.</summary>
    public ConsensusState AfterLastRace(ConsensusState state, RaceTally race)
    {
        state = state with { Rounds = state.Rounds + 1 };
        var winner = race.Winner(1);
        var crowned = Crown(state, race, WouldWidenGap(state, race, winner) ? 0 : winner);
        return crowned with { Rounds = state.Rounds - 1 };
    }

    private static bool WouldWidenGap(ConsensusState state, RaceTally race, int winner) =>
        winner > 0 && state.Evidence?.AfterRace(race, winner, state.Rounds).Limit > state.Evidence?.Limit;

    private ConsensusState Crown(ConsensusState state, RaceTally race, int winner)
    {
        var evidence = state.Evidence?.AfterRace(race, winner, state.Rounds);
        state = state with { Evidence = evidence, Value = (evidence?.Scores ?? race.Values[winner]).Mean };
        return winner == 0
            ? state
            : state with
            {
                Best = state.Runners[winner],
                ImprovedIn = state.Rounds,
                BestFoundAt = state.History is [.., var last] ? last.Seconds : clock(),
            };
    }

    private ConsensusState PoolCuts(ConsensusState state, IReadOnlyList<ConsensusOutput> outputs)
    {
        CutBatch[] batches = [.. outputs.Select(output => output.Cuts).OfType<CutBatch>()];
        int[] sizes = [.. state.Tasks.Where(task => task.Kind == TaskKind.Cuts).Select(task => task.RaceFutures)];

        // A bound on fixed samples needs every one of them.
        if (batches.Length == 0 || (!settings.IsAuto && batches.Length < sizes.Length))
        {
            return state;
        }

        var pooled = state.Relaxation.With(batches, settings.IsAuto ? null : sizes);
        var bound = pooled.Cut.Maximum(space.Market);
        if (state.Evidence is not { } evidence)
        {
            return state with { Relaxation = pooled, Bound = Math.Min(state.Bound, Sharpen(bound)) };
        }

        evidence = evidence.AfterCuts(pooled, bound, state.Rounds);
        return state with { Relaxation = pooled, Evidence = evidence, Bound = evidence.Ceiling };
    }

    private static ConsensusState PoolReplicates(
        ConsensusState state,
        IReadOnlyList<ConsensusOutput> outputs,
        int winner
    )
    {
        // The sets that a stop spares are the easy ones, so all count or none.
        ReplicateBound[] sets = [.. outputs.Select(output => output.Replicate).OfType<ReplicateBound>()];
        return sets.Length < IterationSchedule.Replicates
            ? state
            : state with
            {
                Evidence = state.Evidence?.AfterReplicates(
                    Moments.Of(sets.Select(set => set.Bound - set.Values[winner])),
                    (int)state.Tasks[0].Size
                ),
                ReplicateSamples = (int)state.Tasks[0].Size,
                ReplicateWork = sets.Max(set => set.Work),
            };
    }

    // The primal: the tasks' own plans, and the plan that most of them agree on.
    private int[][] Extract(ConsensusState state, IReadOnlyList<ConsensusOutput> outputs, int[][] unraced)
    {
        var market = space.Market;
        List<int[]> plans = [.. outputs.Select(output => output.Plan).OfType<int[]>()];
        if (plans.Count > 1)
        {
            var votes = Votes.Of([state.Best, .. plans], space.Lots);
            plans.Add(market.Round(votes));
        }

        // A search sees a rare prize too seldom to go for it, but the pooled cut remembers.
        if (state.Evidence is { Share: > WideGap } && space.Lots <= IterationSchedule.FewLots && !settings.IsGreedy)
        {
            plans.Add(state.Relaxation.Cut.Favourite(market));
        }

        plans.AddRange(outputs.Select(output => output.Greedy?.Lots).OfType<int[]>());
        plans.AddRange(unraced);
        return [.. plans.Prepend(state.Best).DistinctBy(Point.Ones).Skip(1)];
    }

    private ConsensusState Log(ConsensusState state)
    {
        var evidence = state.Evidence;
        var value = state.Value;
        var bound = evidence?.BoundAbove(value) ?? state.Bound;
        var row = new IterationRecord(state.Rounds == 1 ? "start" : "iterate", state.Iterations, value, bound, clock())
        {
            TrueGap = value is null ? null : evidence?.Share,
        };
        return state with { History = [.. state.History, row] };
    }

    private double Sharpen(double bound) =>
        settings.IsAuto ? bound : WholeValues.RoundDown(bound, supply.Samples, space.Map.Weights.All(double.IsInteger));
}

using Foothold.Core.Decomposition;
using Foothold.Core.Markets;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>
/// The fan-ins of a solve by consensus, for any objective and for fresh or fixed futures. Each task moves its own copy
/// of a fractional plan through its own futures, or looks for a whole plan. The loop keeps no state. Numbers in
/// brackets are equations of Kumar, Wu and Zilberstein (2012).
/// </summary>
/// <param name="clock">Seconds since the run began. Only recorded; no decision depends on it.</param>
internal sealed class ConsensusLoop(Problem problem, ConsensusSettings settings, Func<double> clock)
{
    private const double WideGap = 0.25;

    private readonly Aim aim = Aim.Of(problem, settings);
    private readonly IterationSchedule schedule = new(problem, settings);
    private readonly ConsensusStopping stopping = new(problem, settings);
    private readonly ConsensusBounds bounds = new(problem, settings);

    /// <param name="known">A plan to start from, which the market allows.</param>
    public ConsensusState Begin(int[]? known = null, GreedyPlan? greedy = null)
    {
        var evidence = bounds.First();
        var relaxations = Array.ConvertAll(problem.Relaxations, looser => PooledCuts.None(looser, evidence.Highest));
        var state = new ConsensusState(known ?? problem.Market.Fallback, evidence, relaxations)
        {
            Greedy = greedy,
            Candidates = greedy is null ? [] : [greedy.Lots],
            CostBound = problem.Market.Committed,
            BestFoundAt = clock(),
        };
        return state with { Tasks = schedule.Next(state) };
    }

    /// <param name="interruption">Null unless the time limit has struck, or the user has cancelled.</param>
    public ConsensusState Gather(ConsensusState state, IReadOnlyList<ConsensusOutput> outputs, string? interruption)
    {
        var round = new RoundOutputs(state.Tasks, outputs);
        state = state with { Rounds = state.Rounds + 1, Greedy = state.Greedy ?? round.Greedy };

        state = AverageCopies(state, round);
        state = UpdateMultipliers(state, round);
        var extracted = ExtractPlans(state, round);
        (state, var winner) = Race(state, round.Race, isLast: interruption is not null);
        state = bounds.After(state, round, winner);
        state = Log(WithCandidates(state, extracted));

        var reason = stopping.Reason(state);
        reason = reason == StopReasons.Gap ? reason : interruption ?? reason;
        return reason is null ? state with { Tasks = schedule.Next(state) } : state.Finish(reason);
    }

    /// <summary>After a stop: the plans that were left get their race.</summary>
    public ConsensusState AfterLastRace(ConsensusState state, Race race) =>
        Race(state with { Rounds = state.Rounds + 1 }, race, isLast: true).State with
        {
            Rounds = state.Rounds,
        };

    // (19)
    private static ConsensusState AverageCopies(ConsensusState state, RoundOutputs round) =>
        WithCuts(state, round, (pooled, batches) =>
            pooled.With(batches) with
            {
                Point = RelaxedPoint.Mean([.. batches.Select(batch => batch.Point)]),
            }
        );

    // (18)
    private static ConsensusState UpdateMultipliers(ConsensusState state, RoundOutputs round) =>
        WithCuts(state, round, (pooled, batches) =>
            pooled with
            {
                Multipliers = Multipliers.After(pooled.Multipliers, batches),
            }
        );

    private static ConsensusState WithCuts(
        ConsensusState state,
        RoundOutputs round,
        Func<PooledCuts, CutBatch[], PooledCuts> update
    ) =>
        state with
        {
            Relaxations =
            [
                .. state.Relaxations.Select(
                    (pooled, place) => round.CutsOf(place) is [_, ..] cuts ? update(pooled, cuts) : pooled
                ),
            ],
        };

    // In place of (20) and (21): the tasks' own plans, and the one that most of them vote for.
    private List<int[]> ExtractPlans(ConsensusState state, RoundOutputs round)
    {
        var market = problem.Market;
        var byTask = round.Plans;
        List<int[]> plans = [.. byTask.SelectMany(own => own)];
        if (byTask.Length > 1)
        {
            plans.Add(market.Round(Votes([state.Best, .. byTask.Select(own => own[0])], market)));
        }

        // A search sees a rare prize too seldom to go for it, but the pooled cut remembers.
        if (state.Evidence is { IsProven: false, Share: > WideGap } && schedule.HasFewLots && !settings.IsGreedy)
        {
            plans.Add(state.Relaxations[0].Cut.Favourite(market));
        }

        return round.Greedy is { } greedy ? [.. plans, greedy.Lots] : plans;
    }

    /// <summary>By lot, the share of some plans that buy it.</summary>
    public static double[] Votes(int[][] plans, Market market) =>
        Vectors.Mean(
            Array.ConvertAll(plans, plan => Array.ConvertAll(market.Mask(plan), isBought => isBought ? 1.0 : 0))
        );

    private (ConsensusState State, int Winner) Race(ConsensusState state, Race race, bool isLast)
    {
        if (race.Futures < (state.Evidence.IsProven ? problem.Futures.Samples : 2))
        {
            return (state, 0);
        }

        var standings = new Standings(race, problem.Objective);
        var contenders = state.Contenders;
        var winner = aim.Winner(state, standings, isLast);
        state = state with
        {
            Evidence = state.Evidence.AfterRace(standings, winner, state.Rounds),

            // A race that was cut short may show too little of its leader, which then waits for the last race.
            Candidates = isLast ? [contenders[standings.Winner(errors: 1)]] : [],
        };
        if (winner > 0)
        {
            var foundAt = state.History.LastOrDefault()?.Seconds ?? clock();
            state = aim.WithBest(state, contenders[winner]) with { ImprovedIn = state.Rounds, BestFoundAt = foundAt };
        }

        return (state, winner);
    }

    private ConsensusState WithCandidates(ConsensusState state, List<int[]> extracted)
    {
        var allowed = extracted.Concat(state.Candidates).Where(plan => problem.Market.Allows(plan));
        return state with { Candidates = [.. allowed.Prepend(state.Best).DistinctBy(Point.Ones).Skip(1)] };
    }

    private ConsensusState Log(ConsensusState state)
    {
        var (value, bound) = aim.Figures(state);
        var gap = aim.Gap(state);
        var row = new IterationRecord(state.Rounds == 1 ? "start" : "iterate", state.Iterations, value, bound, clock())
        {
            TrueGap = value is null || state.Evidence.IsProven ? null : gap,
        };
        var isNewKind = bound is not null && state.History.LastOrDefault()?.Bound is null;
        return state with { History = [.. state.History, row], Gaps = isNewKind ? [gap] : [.. state.Gaps, gap] };
    }
}

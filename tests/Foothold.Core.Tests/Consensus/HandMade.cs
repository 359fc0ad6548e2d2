global using static Foothold.Core.Tests.Consensus.HandMade;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Consensus;

/// <summary>Problems, states and outputs for the loop, with figures that are given and not simulated.</summary>
internal static class HandMade
{
    public static readonly Objective Plain = new(new Mean(), [1]);
    public static readonly Objective Risky = new(new TailMean(0.5), [1]);
    public static readonly Objective Cheapest = new(new Mean(), [1]) { IsBySpecies = true, SeeksLeastCost = true };

    /// <summary>Every lot costs 10, and has a patch that is worth 10.</summary>
    /// <param name="samples">Null for fresh futures.</param>
    public static Problem ProblemOf(
        Objective objective,
        int? samples = null,
        int lots = 20,
        int dates = 1,
        double budget = 100
    )
    {
        Parcel[] parcels =
        [
            .. Enumerable
                .Range(0, lots)
                .Select(lot => new Parcel("", 10) { Date = lot % dates, IsFurtherChoice = lot % dates > 0 }),
        ];
        var landscape = new Landscape(
            [.. parcels.Select((_, lot) => new Patch("", default, 0, 10, true, [lot]))],
            parcels
        );
        var market = new Market(landscape, budget, earlier: [.. Enumerable.Repeat(budget / 2, dates - 1)]);
        var futures = new FutureSupply(
            landscape,
            new SiteMap(landscape, market),
            1,
            1,
            _ => new StoredFutures([]),
            new(0, samples ?? 20)
        )
        {
            IsUnlimited = samples is null,
        };
        return new Problem(market, futures, objective);
    }

    /// <summary>A state after some rounds, with the best plan's score known from many futures.</summary>
    public static ConsensusState StateOf(
        Problem problem,
        int rounds,
        double score = 50,
        double ceiling = 60,
        long nodes = 100_000
    )
    {
        var state = new ConsensusLoop(problem, new(0.01), () => 0).Begin([0]);
        var known = state.Evidence with { Score = new([Moments.Of(Enumerable.Repeat(score, 100_000))]) };
        return state with
        {
            Rounds = rounds,
            ImprovedIn = rounds,
            Greedy = new GreedyPlan([0], true),
            Evidence = known.AfterCeiling(ceiling).AfterFloor(score),
            Relaxations = Array.ConvertAll(state.Relaxations, pooled =>
                pooled with
                {
                    Nodes = nodes,
                    Work = 1_000_000,
                }
            ),
            History =
            [
                .. Enumerable
                    .Range(0, rounds)
                    .Select(round => new IterationRecord("iterate", round, score, ceiling, round)),
            ],
            Tasks = [new(TaskKind.Cuts)],
        };
    }

    /// <summary>Each plan has the same value in every future.</summary>
    public static Race Sure(int futures, params double[] values) =>
        new([.. values.Select(value => new[] { Enumerable.Repeat(value, futures).ToArray() })]);

    /// <summary>Cuts that give every lot the same slope.</summary>
    public static CutBatch Batch(Problem problem, float slope, float level = 0, double price = 0, int? samples = null)
    {
        var prices = new double[problem.Market.Rows.Length + problem.Market.Groups.Length];
        prices[0] = price;
        float[] Each(float number) => [.. Enumerable.Repeat(number, problem.Lots)];
        var many = new Moments(100_000, 0, 0);
        return new(new(0, Each(slope), 1e9), new(Each(level), Each(1), 1), new(prices, new([1], [])), many, many)
        {
            Samples = samples,
        };
    }

    public static string Kinds(IEnumerable<ConsensusTask> tasks) =>
        string.Join(' ', tasks.CountBy(task => task.Kind).Select(kind => $"{kind.Value}x{kind.Key}"));
}

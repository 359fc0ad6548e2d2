using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>
/// Search for a few fixed futures, where value comes by long corridors and no single lot shows the way. A move gives up
/// some lots, and then buys whole corridors, best value for money first. Worse plans are accepted as in annealing.
/// </summary>
internal sealed class CorridorRebuilding
{
    // How many corridors are valued exactly before one is bought.
    private const int Shortlist = 24;

    // At first, a move that loses this share of the value is accepted about one time in three.
    private const double FirstTemperature = 0.006;

    private readonly Problem problem;
    private readonly IFuture[] futures;
    private readonly Effort effort;
    private readonly CorridorPass corridors;
    private readonly ScoringPass scoring;
    private readonly double[] tolls;
    private SplitMix random;

    public CorridorRebuilding(Problem problem, IFuture[] futures, ulong seed, Effort effort)
    {
        this.problem = problem;
        this.futures = futures;
        this.effort = effort;
        random = new SplitMix(seed);
        corridors = new CorridorPass(problem, effort);
        scoring = new ScoringPass(problem.Map, problem.Futures.Horizon, [], effort);
        tolls = new double[problem.Lots + 1];
    }

    /// <param name="work">In units of <see cref="Effort"/>.</param>
    public int[] Improve(int[] start, long work)
    {
        var begun = effort.Spent;
        var current = Build(Prune(start));
        var best = current;
        while (current.Lots.Length > 0 && effort.Before(begun + work))
        {
            var kept = GiveUpSome(current.Lots);

            // Lots that were cut off are sold at once, or kept for a while in case another way leads to them.
            var moved = Build(random.NextBelow(2) == 0 ? Prune(kept) : kept);
            var temperature = FirstTemperature * best.Score * (1 - ((double)(effort.Spent - begun) / work));
            current = moved.Score >= current.Score + (temperature * Math.Log(random.NextDouble())) ? moved : current;
            best = current.Score > best.Score ? current : best;
        }

        return problem.Market.Fill(best.Lots);
    }

    // Of a few lots drawn at random, gives up those whose loss is least, as most others hold up too much of the plan.
    private int[] GiveUpSome(int[] plan)
    {
        var count = 1 + random.NextBelow(4);
        int[] drawn = [.. plan];
        random.Shuffle<int>(drawn);
        drawn = drawn[..Math.Min(drawn.Length, count * (1 + random.NextBelow(4)))];
        var values = ValuesNear(plan, [.. drawn.Select(lot => new[] { lot })]);
        return
        [
            .. plan.Except(
                drawn.Index().OrderByDescending(lot => values[lot.Index]).Take(count).Select(lot => lot.Item)
            ),
        ];
    }

    private ScoredPlan Build(int[] plan)
    {
        // Each move misjudges the costs in a way of its own, so that it finds other corridors than those given up.
        var noise = random.Next();
        var blur = 0.6 * random.NextDouble();
        while (!effort.Stopped)
        {
            if (BestCorridor(plan, noise, blur) is { } corridor)
            {
                plan = [.. plan.Concat(corridor).Order()];
            }
            else if (Prune(plan) is var pruned && pruned.Length < plan.Length)
            {
                plan = pruned;
            }
            else
            {
                break;
            }
        }

        return new ScoredPlan(
            plan,
            ValuesNear(
                plan,
                [
                    [],
                ]
            )[0]
        );
    }

    private int[]? BestCorridor(int[] plan, ulong noise, double blur)
    {
        var market = problem.Market;
        var errors = new SplitMix(noise);
        for (var lot = 0; lot < market.Lots; lot++)
        {
            tolls[lot] = (market.Costs[lot] * (1 - (blur * errors.NextDouble()))) + double.Epsilon;
        }

        Array.ForEach(plan, lot => tolls[lot] = 0);
        effort.Spend(3L * market.Lots);
        var left = market.Funds - market.CostOf(plan);
        corridors.Run(futures[random.NextBelow(futures.Length)], tolls, left + 1e-300);

        var weights = problem.Map.Weights;
        var missed = Array.FindAll(corridors.Targets.ToArray(), site =>
            weights[site] > 0 && corridors.TollTo(site) > 0
        );
        List<int[]> found =
        [
            [],
        ];
        HashSet<int> lots = [];
        foreach (var target in missed.OrderBy(site => corridors.TollTo(site) / weights[site]))
        {
            lots.Clear();
            corridors.Trace(target, lots);
            int[] added = [.. lots.Where(lot => tolls[lot] > 0)];
            if (market.CostOf(added) <= left && !found.Exists(known => known.AsSpan().SequenceEqual(added)))
            {
                found.Add(added);
            }

            effort.Spend(400);
            if (found.Count > Shortlist)
            {
                break;
            }
        }

        if (found.Count == 1)
        {
            return null;
        }

        var values = ValuesNear(plan, found);
        return Enumerable
            .Range(1, found.Count - 1)
            .Where(i => values[i] > values[0])
            .OrderByDescending(i => (values[i] - values[0]) / found[i].Sum(lot => tolls[lot]))
            .Select(i => found[i])
            .FirstOrDefault(corridor => market.Admits([.. plan.Concat(corridor).Order()]));
    }

    // Keeps the lots on one way to each occupied target, which loses no value.
    private int[] Prune(int[] plan)
    {
        Array.Fill(tolls, 1, 0, problem.Lots);
        Array.ForEach(plan, lot => tolls[lot] = 0);
        HashSet<int> used = [];
        foreach (var future in futures)
        {
            corridors.Run(future, tolls, 0);
            foreach (var target in corridors.Targets)
            {
                if (problem.Map.Weights[target] > 0)
                {
                    corridors.Trace(target, used);
                    effort.Spend(100);
                }
            }
        }

        return [.. used.Order()];
    }

    private double[] ValuesNear(int[] plan, List<int[]> changes)
    {
        scoring.Load(plan, changes);
        var values = new double[changes.Count];
        var totals = new double[changes.Count];
        foreach (var future in futures)
        {
            scoring.Run(future, values);
            for (var i = 0; i < values.Length; i++)
            {
                totals[i] += values[i];
            }
        }

        return totals;
    }
}

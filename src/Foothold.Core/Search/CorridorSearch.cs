using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Search;

/// <summary>
/// Iterated local search. A stepping stone is worthless alone, so each kick buys a whole corridor to a target
/// that the plan misses, and pays for it with the least useful lots.
/// </summary>
internal sealed class CorridorSearch(SampleObjective objective, LocalSearch local, Effort effort, ulong seed)
{
    // A plan this much worse than the best is still walked on from, to get out of a valley.
    private const double Tolerance = 0.005;
    private SplitMix random = new(seed);

    public ScoredPlan Improve(ScoredPlan start, int kicks, long work)
    {
        var best = start;
        var current = start;
        var end = effort.Spent + work;
        for (var kick = 0; kick < kicks && effort.Before(end); kick++)
        {
            var corridor = Corridor(objective.Samples[random.NextBelow(objective.Samples.Count)], current.Lots);
            if (corridor.Length == 0)
            {
                continue;
            }

            var found = local.Climb(local.Repair([.. current.Lots.Union(corridor).Order()], corridor));
            best = found.Score > best.Score + objective.Noise ? found : best;
            current = found.Score >= best.Score - (Tolerance * Math.Abs(best.Score)) ? found : current;
        }

        return best;
    }

    // The lots along a cheap way to a random missed target. A lot met twice is charged twice unless in a row, which is
    // near enough.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Corridor(Circuit sample, int[] plan)
    {
        var market = objective.Market;
        var tolls = new double[market.Lots + 1];
        for (var lot = 0; lot < market.Lots; lot++)
        {
            tolls[lot] = (market.Costs[lot] + 1e-9) * (0.5 + random.NextDouble());
        }

        foreach (var lot in plan)
        {
            tolls[lot] = 0;
        }

        var steps = sample.Steps;
        var cost = new double[steps.Length];
        var via = new int[steps.Length];
        var lastBought = new int[steps.Length];
        lastBought[0] = market.Lots;
        for (var i = 1; i < steps.Length; i++)
        {
            var (left, right, gate) = steps[i];
            var byLeft = cost[left] + (lastBought[left] == gate ? 0 : tolls[gate]);
            var byRight = cost[right] + (lastBought[right] == gate ? 0 : tolls[gate]);
            (cost[i], via[i]) = byLeft <= byRight ? (byLeft, left) : (byRight, right);
            lastBought[i] = tolls[gate] > 0 ? gate : lastBought[via[i]];
        }

        effort.Spend(10L * steps.Length);
        var missed = sample.Targets.Where(target => cost[target.Step] > 0).ToArray();
        if (missed.Length == 0)
        {
            return [];
        }

        // The nearer of two, since far targets take most of the budget and seldom pay.
        var first = missed[random.NextBelow(missed.Length)].Step;
        var second = missed[random.NextBelow(missed.Length)].Step;
        var lots = new SortedSet<int>();
        for (var at = cost[first] <= cost[second] ? first : second; at != 0; at = via[at])
        {
            lots.Add(steps[at].Gate);
        }

        lots.Remove(market.Lots);
        return [.. lots];
    }
}

using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Search;

/// <summary>Makes whole plans by ascent on the odds of buying. For one thread.</summary>
/// <param name="passes">For each ascent.</param>
internal sealed class PlanSearch(Problem problem, FutureSeries futures, int passes, ulong key, Effort effort)
{
    private const int MostTries = 4;

    // A plan that passes the wanted score by more than this share is made again for less, and not just trimmed.
    private const double MostExcess = 1.08;

    // How many plans around the wanted score go to a race, which can tell better which of them are enough.
    private const int Offered = 6;

    private SplitMix random = new(key);

    /// <summary>Greedy plans take the ascents' place.</summary>
    public bool IsGreedy { get; init; }

    /// <summary>Shares by lot, for an ascent that refines a plan.</summary>
    public static double[] Near(int[] plan, Market market) =>
        Array.ConvertAll(market.Mask(plan), isBought => isBought ? 0.8 : 0);

    /// <inheritdoc cref="PurchaseAscent.Run"/>
    public int[] Highest(double[] start, double richness) => Ascend(problem, start, richness);

    /// <summary>
    /// Tries budgets until a plan just reaches a score. It gives that plan, and the cheapest parts of it that seem to
    /// meet the targets.
    /// </summary>
    /// <param name="budget">The first to try.</param>
    /// <param name="wanted">
    /// A little above <see cref="Objective.Met"/>, where that must be shown on fresh futures.
    /// </param>
    public int[][] JustEnough(double[] start, double richness, double budget, double wanted)
    {
        var market = problem.Market;
        int[] plan = [];
        List<int[]> enough = [];
        for (var tried = 0; tried < MostTries && (tried == 0 || !effort.Stopped); tried++)
        {
            plan = Ascend(problem.Within(budget), tried == 0 ? start : Near(plan, market), tried == 0 ? richness : 1);
            var score = Judge([plan], passes / 4)[0].Value;
            enough.AddRange(score >= wanted ? [plan] : []);
            if (score >= wanted ? score <= MostExcess * wanted : budget >= market.Committed + market.Funds)
            {
                break;
            }

            // A score grows more slowly than spending, and the more so where one try after another falls short.
            var exponent = score >= wanted ? 1 : 1 << tried;
            var factor = Math.Clamp(Math.Pow(wanted * Math.Sqrt(MostExcess) / score, exponent), 1.0 / 3, 3);
            budget = market.Committed + (factor * (score >= wanted ? market.CostOf(plan) : budget - market.Committed));
        }

        // The last try may have gone too low.
        var cheapest = enough.MinBy(market.CostOf) ?? plan;
        return [cheapest, plan, .. Trimmed(cheapest)];
    }

    private Score[] Judge(int[][] plans, int count) =>
        problem.Judge(plans, futures, futures.Count ?? count, effort).Scores;

    private int[] Ascend(Problem within, double[] start, double richness)
    {
        var greedy = new GreedySearch(within, futures, effort);
        if (IsGreedy)
        {
            return greedy.Plan().Lots;
        }

        var plan = new PurchaseAscent(within, random.Next(), effort).Run(start, richness, futures, passes);
        return effort.Stopped
            ? plan
            : greedy.Complete(IdleLots.Drop(within, plan, futures, Math.Max(passes / 16, 16), effort));
    }

    // Gives up ever more of the lots that do least for their cost: one at a time at first, and up to half in the end.
    private IEnumerable<int[]> Trimmed(int[] plan)
    {
        var order = PlanRepair.BestValueFirst(problem, plan, futures, effort, passes / 8);
        var counts = Enumerable
            .Range(0, ScoringPass.WordLanes)
            .Select(step => Math.Max(step, order.Length * step * step / 8000));
        int[][] parts =
        [
            .. counts.Where(count => count <= order.Length).Select(count => order[..^count].Order().ToArray()),
        ];
        var scores = Judge(parts, passes / 2);
        return parts
            .TakeWhile((_, part) => scores[part].Value >= Objective.Met)
            .Where(part => problem.Market.Allows(part))
            .TakeLast(Offered);
    }
}

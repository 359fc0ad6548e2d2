using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>
/// A good plan in a few seconds and with no bound, for a question on the side: what if things were otherwise?
/// </summary>
internal static class QuickPlan
{
    private const long AscentWork = Effort.Second / 2;
    private const int FewestPasses = 160;
    private const int MostPasses = 4000;
    private const int Probes = 8;

    // For the least cost: by how much a plan should pass its targets, so that other futures show it to meet them.
    private const double Margin = 1.03;

    /// <param name="known">A plan that stays, as far as the market allows it, unless another is clearly better.</param>
    public static int[] Find(Problem problem, int[] known, CancellationToken stop)
    {
        var market = problem.Market;
        var key = problem.Futures.KeyOf(int.MaxValue, 0);
        var futures = problem.Futures.ForSearch(key, CancellationToken.None);
        var effort = new Effort(stop);
        var passes = PassesFor(problem, known, futures, effort);
        var search = new PlanSearch(problem, futures, passes, key, effort);
        var near = PlanSearch.Near(known, market);
        int[][] found = problem.Objective.SeeksLeastCost
            ? search.JustEnough(near, richness: 1, market.FullCostOf(known), Margin)
            : [search.Highest(near, richness: 1), search.Highest(RelaxedPoint.Even(market).Shares(), richness: 3)];

        int[][] plans = [market.Fill(known), .. found];
        var standings = problem.Judge(plans, futures, passes / 2, effort);
        var enough = plans.Where(
            (_, plan) => problem.Objective.SeeksLeastCost && standings.Scores[plan].Value >= Margin
        );
        return enough.MinBy(market.CostOf) ?? plans[standings.Winner(errors: futures.Count is null ? 2 : 0)];
    }

    // For each ascent, from the work that a few passes take.
    private static int PassesFor(Problem problem, int[] known, FutureSeries futures, Effort effort)
    {
        PlanRepair.Losses(problem, known, futures, Probes, effort);
        return (int)Math.Clamp(AscentWork * futures.AtMost(Probes) / (effort.Spent + 1), FewestPasses, MostPasses);
    }
}

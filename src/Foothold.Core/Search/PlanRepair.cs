using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>Fits a plan to a market that has changed since it was made.</summary>
internal static class PlanRepair
{
    /// <summary>
    /// Drops the lots that give least for their cost until the plan is allowed, and spends what is then left.
    /// </summary>
    /// <param name="known">Ascending. The market need not allow it.</param>
    public static int[] Run(Problem problem, int[] known, CancellationToken stop)
    {
        var futures = problem.Futures.ForSearch(problem.Futures.KeyOf(int.MaxValue, 1), CancellationToken.None);
        var effort = new Effort(stop);
        var kept = problem.Market.Allows(known)
            ? known
            : problem.Market.Fill(BestValueFirst(problem, known, futures, effort));
        return new GreedySearch(problem, futures, effort).Complete(kept);
    }

    /// <summary>A plan's lots, from the one whose loss would take most value for its cost.</summary>
    public static int[] BestValueFirst(
        Problem problem,
        int[] plan,
        FutureSeries futures,
        Effort effort,
        int passes = 64
    )
    {
        var losses = Losses(problem, plan, futures, passes, effort);
        return [.. plan.OrderByDescending(lot => losses[lot] / Math.Max(problem.Market.Costs[lot], 1e-300))];
    }

    /// <summary>By lot of a plan: what the plan loses without it, summed over some futures.</summary>
    public static double[] Losses(Problem problem, int[] plan, FutureSeries futures, int passes, Effort effort)
    {
        var losses = new double[problem.Lots];
        var bought = problem.Market.Mask(plan);
        var marginal = problem.Marginals(effort);
        for (var done = 0; done < futures.AtMost(passes) && !effort.Stopped; done++)
        {
            marginal.DealSlots((ulong)done);
            marginal.Run(bought, futures.Next(), losses);
        }

        return losses;
    }
}

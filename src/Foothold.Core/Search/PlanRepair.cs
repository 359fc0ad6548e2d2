using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>Fits a plan to a market that has changed since it was made.</summary>
internal static class PlanRepair
{
    private const int Passes = 64;

    /// <summary>
    /// Drops the lots that give least for their cost until the plan is allowed, and spends what is then left.
    /// </summary>
    /// <param name="known">Ascending. The market need not allow it.</param>
    public static int[] Run(PlanSpace space, int[] known, FutureSeries futures, Effort effort)
    {
        var kept = space.Market.Allows(known)
            ? known
            : space.Market.Fill(BestValueFirst(space, known, futures, effort));
        return new GreedySearch(space, futures, effort).Complete(kept);
    }

    /// <summary>A plan's lots, from the one whose loss would take most value for its cost.</summary>
    public static int[] BestValueFirst(PlanSpace space, int[] plan, FutureSeries futures, Effort effort)
    {
        var losses = new double[space.Lots];
        var bought = space.Mask(plan);
        var marginal = new MarginalPass(space, effort);
        for (var done = 0; done < futures.AtMost(Passes) && !effort.Stopped; done++)
        {
            marginal.DealSlots((ulong)done);
            marginal.Run(bought, futures.Next(), losses);
        }

        return [.. plan.OrderByDescending(lot => losses[lot] / Math.Max(space.Market.Costs[lot], 1e-300))];
    }
}

using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>Takes out of a plan the lots that add nothing: nobody should pay for them.</summary>
internal static class IdleLots
{
    /// <param name="passes">How many futures a lot must be idle in.</param>
    public static int[] Drop(PlanSpace space, int[] plan, FutureSeries futures, int passes, Effort effort)
    {
        passes = futures.AtMost(passes);
        var losses = new double[space.Lots];
        var bought = space.Mask(plan);
        var marginal = new MarginalPass(space, effort);
        for (var done = 0; done < passes && !effort.Stopped; done++)
        {
            marginal.DealSlots((ulong)done);
            marginal.Run(bought, futures.Next(), losses);
        }

        int[] idle = [.. plan.Where(lot => losses[lot] == 0).OrderByDescending(lot => space.Market.Costs[lot])];
        if (idle.Length == 0)
        {
            return plan;
        }

        // Two idle lots may stand in for each other, so see how many can go together.
        var lanes = Math.Min(idle.Length + 1, ScoringPass.MostPlans);
        int[][] fewer = [.. Enumerable.Range(0, lanes).Select(lane => Without(lane * idle.Length / (lanes - 1)))];
        var scoring = new ScoringPass(space, fewer, effort);
        var values = new double[lanes];
        var last = lanes - 1;
        for (var done = 0; done < passes && !effort.Stopped; done++)
        {
            scoring.Run(futures.Next(), values);
            last = Math.Min(last, Array.LastIndexOf(values, values[0]));
        }

        return effort.Stopped ? plan : fewer[last];

        int[] Without(int count) => [.. plan.Except(idle[..count])];
    }
}

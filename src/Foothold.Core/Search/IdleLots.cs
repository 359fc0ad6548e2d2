using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>Takes out of a plan the lots that add nothing: nobody should pay for them.</summary>
internal static class IdleLots
{
    /// <param name="passes">How many futures a lot must be idle in.</param>
    public static int[] Drop(Problem problem, int[] plan, FutureSeries futures, int passes, Effort effort)
    {
        passes = futures.AtMost(passes);
        var losses = PlanRepair.Losses(problem, plan, futures, passes, effort);
        int[] idle = [.. plan.Where(lot => losses[lot] == 0).OrderByDescending(lot => problem.Market.Costs[lot])];
        if (idle.Length == 0)
        {
            return plan;
        }

        // Two idle lots may stand in for each other, so see how many can go together.
        var lanes = Math.Min(idle.Length + 1, ScoringPass.WordLanes);
        int[][] fewer = [.. Enumerable.Range(0, lanes).Select(lane => Without(lane * idle.Length / (lanes - 1)))];
        var values = problem.Race(fewer, futures, passes, effort).Values;
        bool LosesNothing(int lane) =>
            values[lane].Zip(values[0], (own, all) => own.SequenceEqual(all)).All(same => same);
        return effort.Stopped
            ? plan
            : fewer.Where((lots, lane) => LosesNothing(lane) && problem.Market.Allows(lots)).LastOrDefault(plan);

        int[] Without(int count) => [.. plan.Except(idle[..count])];
    }
}

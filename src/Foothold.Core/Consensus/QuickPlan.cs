using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>
/// A good plan in a few seconds and with no bound, for a question on the side: what if things were otherwise?
/// </summary>
internal static class QuickPlan
{
    private const long AscentWork = Effort.Second / 2;
    private const int FewestPasses = 160;
    private const int MostPasses = 4000;
    private const int Probes = 8;

    /// <param name="known">A plan that stays, if the market allows it, unless another is clearly better.</param>
    public static int[] Find(PlanSpace space, int[] known, FutureSeries futures, ulong key, Effort effort)
    {
        var market = space.Market;
        var kept = market.Fill(known);
        var passes = PassesFor(space, known, futures, effort);
        var near = Array.ConvertAll(space.Mask(known), isBought => isBought ? 0.8 : 0);
        int[][] plans = [kept, Ascend(near, richness: 1), Ascend(RelaxedPoint.Even(market).Shares(), richness: 3)];
        return plans[RaceTally.Run(space, plans, futures, futures.AtMost(passes / 2), effort).Winner(errors: 2)];

        int[] Ascend(double[] start, double richness)
        {
            var plan = new PurchaseAscent(space, SplitMix.Derive(key, (ulong)richness), effort).Run(
                start,
                richness,
                futures,
                passes
            );
            return new GreedySearch(space, futures, effort).Complete(plan);
        }
    }

    /// <summary>For each ascent, from the work that a few passes take.</summary>
    public static int PassesFor(PlanSpace space, int[] known, FutureSeries futures, Effort effort)
    {
        var before = effort.Spent;
        var probe = new MarginalPass(space, effort);
        for (var done = 0; done < Probes && !effort.Stopped; done++)
        {
            probe.Run(space.Mask(known), futures.Next(), new double[space.Lots]);
        }

        return (int)Math.Clamp(AscentWork * Probes / (effort.Spent - before + 1), FewestPasses, MostPasses);
    }
}

using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <param name="IsFinished">False if time ran out, and the money that was left was spent in haste.</param>
internal sealed record GreedyPlan(int[] Lots, bool IsFinished);

/// <summary>
/// What a sensible planner would do: keep buying the lot that adds most at the horizon for its cost. When none adds
/// anything there, buy the one that the species would live on longest for its cost, which grows a reserve outwards
/// from the occupied land until it lasts.
/// </summary>
internal sealed class GreedySearch
{
    /// <summary>
    /// A small market is bought one lot at a time, a larger one in <see cref="Instalments"/> instalments.
    /// </summary>
    public const int FewLots = 500;
    private const int Instalments = 100;
    private const int HastyInstalments = 16;

    // Futures for each instalment: as many as this work allows, within these limits.
    private const long InstalmentWork = Effort.Second / 100;
    private const int FewestFutures = 8;
    private const int MostFutures = 128;

    private readonly PlanSpace space;
    private readonly FutureSeries futures;
    private readonly Effort effort;
    private readonly MarginalPass pass;
    private readonly double[] gains;
    private readonly double[] tenancy;

    public GreedySearch(PlanSpace space, FutureSeries futures, Effort effort)
    {
        this.space = space;
        this.futures = futures;
        this.effort = effort;
        gains = new double[space.Lots];
        tenancy = new double[space.Lots];
        pass = new MarginalPass(space, effort) { Tenancy = tenancy };
    }

    /// <summary>
    /// What a year lived on a lot counts for beside the gain at the horizon. At 0 it only breaks ties.
    /// </summary>
    public double TenancyWeight { get; init; }

    /// <summary>The baseline that every result is compared with.</summary>
    public GreedyPlan Plan() => Extend([], space.Lots <= FewLots ? int.MaxValue : Instalments, MostFutures, true);

    /// <summary>A rough plan in a few passes, to have one at once.</summary>
    public int[] Hasty() => Extend([], HastyInstalments, 2, true).Lots;

    /// <summary>Spends what a plan leaves over, on lots that add something at the horizon.</summary>
    public int[] Complete(int[] plan) => Extend(plan, Instalments, MostFutures / 4, false).Lots;

    private GreedyPlan Extend(int[] plan, int instalments, int mostFutures, bool buysTenancy)
    {
        var market = space.Market;
        var bought = space.Mask(plan);
        List<int> order = [.. plan];
        var left = market.Funds - market.CostOf(plan);
        var leeway = new Leeway(market, plan);
        var isLast = false;
        while (!isLast)
        {
            if (order.Count == market.MostLots || !market.Everything.Any(Fits))
            {
                break;
            }

            isLast = effort.Stopped;
            pass.DealSlots((ulong)order.Count);
            Appraise(bought, mostFutures);

            // The share of the money, or of the parcels, that this instalment has taken.
            var taken = 0.0;
            var before = order.Count;
            foreach (var lot in Ranked(Fits, buysTenancy).Where(Fits))
            {
                bought[lot] = true;
                order.Add(lot);
                left -= market.Costs[lot];
                leeway.Change(lot, 1);
                taken += Math.Max(market.Costs[lot] / Math.Max(market.Funds, 1e-100), 1.0 / market.MostLots);
                if (!isLast && taken * instalments >= 1)
                {
                    break;
                }
            }

            if (order.Count == before || isLast)
            {
                return new GreedyPlan(market.Fill(order), !isLast);
            }
        }

        return new GreedyPlan(market.Fill(order), true);

        bool Fits(int lot) =>
            !bought[lot] && market.Costs[lot] <= left && order.Count < market.MostLots && leeway.Fits(lot);
    }

    private void Appraise(bool[] bought, int mostFutures)
    {
        Array.Clear(gains);
        Array.Clear(tenancy);
        var end = effort.Spent + InstalmentWork;
        for (var done = 0; done < futures.AtMost(mostFutures); done++)
        {
            pass.Run(bought, futures.Next(), gains);
            if (effort.Stopped || (done + 1 >= FewestFutures && effort.Spent >= end))
            {
                break;
            }
        }
    }

    private IEnumerable<int> Ranked(Func<int, bool> fits, bool buysTenancy)
    {
        var costs = space.Market.Costs;
        return Enumerable
            .Range(0, costs.Length)
            .Where(lot => (gains[lot] > 0 || (buysTenancy && tenancy[lot] > 0)) && fits(lot))
            .OrderByDescending(lot => (gains[lot] + (TenancyWeight * tenancy[lot])) / Math.Max(costs[lot], 1e-100))
            .ThenByDescending(lot => gains[lot] > 0 ? 0 : tenancy[lot] / Math.Max(costs[lot], 1e-100));
    }
}

using Foothold.Core.Markets;
using Foothold.Core.Problems;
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

    private readonly Problem problem;
    private readonly FutureSeries futures;
    private readonly Effort effort;
    private readonly MarginalPass pass;
    private readonly double[] gains;
    private readonly double[] tenancy;

    public GreedySearch(Problem problem, FutureSeries futures, Effort effort)
    {
        this.problem = problem;
        this.futures = futures;
        this.effort = effort;
        gains = new double[problem.Lots];
        tenancy = new double[problem.Lots];
        pass = problem.Marginals(effort);
        pass.Tenancy = tenancy;
    }

    /// <summary>
    /// What a year lived on a lot counts for beside the gain at the horizon. At 0 it only breaks ties.
    /// </summary>
    public double TenancyWeight { get; init; }

    /// <summary>The baseline that every result is compared with.</summary>
    public GreedyPlan Plan() => Extend([], problem.Lots <= FewLots ? int.MaxValue : Instalments, MostFutures, true);

    /// <summary>A rough plan in a few passes, to have one at once.</summary>
    public int[] Hasty() => Extend([], HastyInstalments, 2, true).Lots;

    /// <summary>Spends what a plan leaves over, on lots that add something at the horizon.</summary>
    public int[] Complete(int[] plan) => Extend(plan, Instalments, MostFutures / 4, false).Lots;

    private GreedyPlan Extend(int[] plan, int instalments, int mostFutures, bool buysTenancy)
    {
        var market = problem.Market;
        var bought = problem.Market.Mask(plan);
        List<int> order = [.. plan];
        var basket = new Basket(market, plan);
        var isLast = false;
        while (!isLast)
        {
            if (!market.Everything.Any(basket.Fits))
            {
                break;
            }

            isLast = effort.Stopped;
            pass.DealSlots((ulong)order.Count);
            Appraise(bought, mostFutures);

            // The share of the money, or of the parcels, that this instalment has taken.
            var taken = 0.0;
            var before = order.Count;
            foreach (var lot in Ranked(basket.Fits, buysTenancy).Where(basket.Fits))
            {
                bought[lot] = true;
                order.Add(lot);
                basket.Add(lot);
                taken += Math.Max(
                    1.0 / market.Lots,
                    market.Rows[..market.BudgetRows].Max(row => row.UseOf(lot) / row.Size)
                );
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
        var costs = problem.Market.Costs;
        return Enumerable
            .Range(0, costs.Length)
            .Where(lot => (gains[lot] > 0 || (buysTenancy && tenancy[lot] > 0)) && fits(lot))
            .OrderByDescending(lot => (gains[lot] + (TenancyWeight * tenancy[lot])) / Math.Max(costs[lot], 1e-100))
            .ThenByDescending(lot => gains[lot] > 0 ? 0 : tenancy[lot] / Math.Max(costs[lot], 1e-100));
    }
}

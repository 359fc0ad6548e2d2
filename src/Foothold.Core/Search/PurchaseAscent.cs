using System.Runtime.CompilerServices;
using Foothold.Core.Markets;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>
/// Keeps the odds of buying each lot. A step draws some plans from them, follows each through a future of its own, and
/// raises the odds of the lots whose marginal value is above the going rate for their cost. At the end the odds harden.
/// </summary>
internal sealed class PurchaseAscent
{
    // A step moves a lot's log odds by this much for each going rate that it is above that rate, up to a limit.
    private const double Pace = 0.4;
    private const double LongestStep = 4;

    // Until they harden, odds stay low enough that every lot is sometimes left out, and high enough that it is
    // sometimes tried. Such trials may take this share of the budget.
    private const double HighestLogOdds = 4;
    private const double TrialShare = 0.03;

    // Shares of the steps: a rich start has come down to the budget by the first, and hardening begins at the second.
    private const double BudgetReached = 0.5;
    private const double HardeningBegins = 0.7;

    private readonly Problem problem;
    private readonly Effort effort;
    private readonly MarginalPass pass;
    private readonly BudgetShares budget;
    private readonly GroupChances? groups;
    private readonly int largestGroup;
    private readonly double[] odds;
    private readonly double[] chances;
    private readonly double[] marginals;
    private readonly bool[] bought;
    private readonly double lowestLogOdds;

    // The lots that the start favours, or that have mattered in some future. The others cost no work.
    private readonly List<int> active = [];
    private readonly bool[] isKnown;
    private SplitMix random;
    private double goingRate;

    public PurchaseAscent(Problem problem, ulong seed, Effort effort)
    {
        var market = problem.Market;
        this.problem = problem;
        this.effort = effort;
        random = new SplitMix(seed);
        pass = problem.Marginals(effort);
        budget = new BudgetShares(market);
        largestGroup = market.LargestGroup;
        groups = largestGroup > 1 ? new GroupChances(market) : null;
        odds = new double[market.Lots];
        chances = new double[market.Lots];
        marginals = new double[market.Lots];
        bought = new bool[market.Lots];
        isKnown = Array.ConvertAll(market.Everything, lot => !market.Affords(lot));
        var everything = market.Everything.Where(lot => !isKnown[lot]).Sum(lot => budget.Shares[lot]);
        lowestLogOdds = Math.Clamp(Math.Log(TrialShare / everything), -7, -HighestLogOdds);
    }

    /// <summary>Runs once.</summary>
    /// <param name="start">By lot: the chance of buying it at first.</param>
    /// <param name="richness">
    /// How many budgets to spend at first. Distant land has no marginal value until the species can get there.
    /// </param>
    /// <returns>The plan that the odds favour, also if the ascent was stopped.</returns>
    public int[] Run(double[] start, double richness, FutureSeries futures, int passes)
    {
        for (var lot = 0; lot < start.Length; lot++)
        {
            var chance = Math.Min(start[lot], 0.98);
            odds[lot] = Math.Max(chance / (1 - chance), Math.Exp(lowestLogOdds));
            if (chance > 0 || budget.Credits[lot] > 0)
            {
                Activate(lot);
            }
        }

        // Both the steps and the futures in each grow with the work.
        var futuresEach = (int)Math.Max(2, Math.Sqrt(passes) / 4);
        var steps = passes / futuresEach;
        for (var step = 0; step < steps && !effort.Stopped; step++)
        {
            var progress = (double)step / steps;
            Spend(Math.Pow(richness, Math.Max(0, 1 - (progress / BudgetReached))));
            Appraise(futures, futuresEach);
            Move(1 + (3 * Math.Max(0, progress - HardeningBegins) / (1 - HardeningBegins)));
        }

        Spend(1);
        var wanted = active.Where(lot => chances[lot] > 0.01);
        return problem.Market.Fill(groups?.Preferred(wanted) ?? wanted.OrderByDescending(lot => odds[lot]));
    }

    private void Activate(int lot)
    {
        if (!isKnown[lot])
        {
            isKnown[lot] = true;
            active.Add(lot);
        }
    }

    // Scales all odds alike, by Newton's method, until the expected cost is this many budgets or nearly all is bought.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spend(double budgets)
    {
        var purchases = groups?.OfPurchase ?? chances;
        budget.Follow(active, purchases);
        var shares = budget.Shares;
        var factor = 1.0;
        for (var attempt = 0; attempt < 20; attempt++)
        {
            var all = 0.0;
            var spent = 0.0;
            var rise = 0.0;
            foreach (var lot in active)
            {
                odds[lot] *= factor;
                chances[lot] = odds[lot] / (1 + odds[lot]);
            }

            groups?.Update(chances, shares);
            var net = groups?.NetShares ?? shares;
            foreach (var lot in active)
            {
                all += shares[lot];
                spent += shares[lot] * purchases[lot];
                rise += net[lot] * chances[lot] * (1 - chances[lot]);
            }

            effort.Spend(3L * active.Count);
            var missing = Math.Min(budgets, 0.9 * all / largestGroup) - spent;
            if (Math.Abs(missing) <= 2e-3 * spent)
            {
                return;
            }

            factor = Math.Exp(Math.Clamp(missing / rise, -1, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Appraise(FutureSeries futures, int count)
    {
        Array.Clear(marginals);
        pass.DealSlots(random.Next());
        for (var done = 0; done < count && !effort.Stopped; done++)
        {
            foreach (var lot in active)
            {
                bought[lot] = random.NextDouble() < chances[lot];
            }

            pass.Run(bought, futures.Next(), marginals);
            effort.Spend(2L * active.Count);
        }

        for (var lot = 0; lot < marginals.Length; lot++)
        {
            if (marginals[lot] > 0)
            {
                Activate(lot);
            }
        }

        effort.Spend(4L * marginals.Length);
    }

    /// <param name="hardness">Widens the range of the log odds this many times.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double hardness)
    {
        // The going rate is the value per cost among the undecided lots, with outliers cut down to the longest step.
        var shares = groups?.NetShares ?? budget.Shares;
        var highest = goingRate > 0 ? goingRate * (1 + (LongestStep / Pace)) : double.PositiveInfinity;
        var value = 0.0;
        var cost = 0.0;
        foreach (var lot in active)
        {
            var doubt = odds[lot] / ((1 + odds[lot]) * (1 + odds[lot]));
            value += doubt * Math.Min(marginals[lot], highest * shares[lot]);
            cost += doubt * shares[lot];
        }

        if (!(value > 0))
        {
            return;
        }

        goingRate = value / cost;
        var least = Math.Exp(lowestLogOdds * hardness);
        var most = Math.Exp(HighestLogOdds * hardness);
        foreach (var lot in active)
        {
            var worth = (marginals[lot] / goingRate) + budget.Credits[lot];
            var change = Math.Min(LongestStep, Pace * ((worth / shares[lot]) - 1));
            odds[lot] = Math.Clamp(odds[lot] * Math.Exp(change), least, most);
        }

        effort.Spend(15L * active.Count);
    }
}

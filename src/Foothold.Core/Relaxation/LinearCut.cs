using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;

namespace Foothold.Core.Relaxation;

/// <summary>
/// A linear function of a plan that is nowhere below the plan's mean value on some futures. So is any weighted mean of
/// such functions, on the futures so weighted, and its maximum under the budget is a bound that needs no LP.
/// </summary>
/// <param name="Slopes">By lot, not negative. Single precision halves what is stored; rounding is always up.</param>
internal sealed record LinearCut(double Constant, float[] Slopes)
{
    // Thirds that are cut off the range of the cap's price.
    private const int PriceSteps = 40;

    /// <summary>Holds in every future: it counts each protected site as occupied.</summary>
    public static LinearCut OfAllSites(SiteMap map)
    {
        var constant = 0.0;
        var slopes = new double[map.Lots];
        for (var site = 0; site < map.Sites; site++)
        {
            constant += map.LotsOf(site).IsEmpty ? map.Weights[site] : 0;
            foreach (var lot in map.LotsOf(site))
            {
                slopes[lot] += map.Weights[site];
            }
        }

        return OfSums(constant, slopes, 1);
    }

    public static LinearCut OfSums(double constant, double[] slopes, double count) =>
        new(constant / count, Array.ConvertAll(slopes, slope => RoundUp(slope / count)));

    public static LinearCut Mean(IReadOnlyList<(LinearCut Cut, double Weight)> cuts)
    {
        var slopes = new double[cuts[0].Cut.Slopes.Length];
        foreach (var (cut, weight) in cuts)
        {
            for (var lot = 0; lot < slopes.Length; lot++)
            {
                slopes[lot] += weight * cut.Slopes[lot];
            }
        }

        return OfSums(cuts.Sum(part => part.Weight * part.Cut.Constant), slopes, cuts.Sum(part => part.Weight));
    }

    /// <summary>No plan that the market allows takes the function higher.</summary>
    public double Maximum(Market market)
    {
        // Any price on the cap gives a bound, by weak duality, and the bound is convex in the price.
        var (low, high) = (0.0, market.MostLots < market.Lots ? (double)Slopes.Max() : 0);
        for (var step = 0; step < PriceSteps && high > 0; step++)
        {
            var left = low + ((high - low) / 3);
            var right = high - ((high - low) / 3);
            (low, high) = Knapsack(market, left) <= Knapsack(market, right) ? (low, right) : (left, high);
        }

        // The margin covers rounding in the sums.
        return (Constant + Knapsack(market, low)) * (1 + 1e-12);
    }

    private static float RoundUp(double number) =>
        (float)number >= number ? (float)number : MathF.BitIncrement((float)number);

    // The fractional knapsack: lots in falling order of gain for their cost, and part of the first that does not fit.
    // A lot draws on the funds of its date and of all later ones. Such limits nest, so this order is still the best.
    private double Knapsack(Market market, double capPrice)
    {
        var costs = market.Costs;
        double Gain(int lot) => Slopes[lot] - (market.IsRelease[lot] ? 0 : capPrice);
        var lots = Array.FindAll(market.Everything, lot => Gain(lot) > 0 && market.Affords(lot));
        Array.Sort(Array.ConvertAll(lots, lot => costs[lot] / Gain(lot)), lots);
        var total = capPrice * market.MostParcels;
        double[] left = [.. market.EarlierFunds, market.Funds];
        foreach (var lot in lots)
        {
            var paid = costs[lot];
            for (var date = market.Dates[lot]; date < left.Length; date++)
            {
                paid = Math.Min(paid, left[date]);
            }

            total += paid == costs[lot] ? Gain(lot) : Gain(lot) * paid / costs[lot];
            for (var date = market.Dates[lot]; date < left.Length; date++)
            {
                left[date] -= paid;
            }
        }

        return total;
    }
}

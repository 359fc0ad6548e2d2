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

    /// <summary>Holds in every future: it counts each protected patch as occupied.</summary>
    /// <param name="factors">By species: what its weights are multiplied by. Null for 1.</param>
    public static LinearCut OfAllSites(SiteMap map, double[]? factors = null)
    {
        var constant = 0.0;
        var slopes = new double[map.Lots];

        // By lot: one more than the first site of the last patch that it was credited with.
        var credited = new int[map.Lots];
        foreach (var copies in map.CopiesByPatch())
        {
            var weight = map.Weights[copies[0]] * (factors?[map.SpeciesOf[copies[0]]] ?? 1);
            if (copies.Any(site => map.SoleLots[site] == map.Free))
            {
                constant += weight;
                continue;
            }

            foreach (var site in copies)
            {
                foreach (var lot in map.LotsOf(site))
                {
                    slopes[lot] += credited[lot] == copies[0] + 1 ? 0 : weight;
                    credited[lot] = copies[0] + 1;
                }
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
    public double Maximum(Market market) =>
        market.EarlierFunds.Length == 0
            ? RelaxedMaximum(market)
            : Math.Min(RelaxedMaximum(market), AtLastDate(market).RelaxedMaximum(market));

    /// <summary>A plan that it favours: the lots of most gain for their cost, as far as they fit.</summary>
    public int[] Favourite(Market market) =>
        market.Fill(market.Everything.Where(lot => Slopes[lot] > 0).OrderBy(lot => market.Costs[lot] / Slopes[lot]));

    // The knapsack may buy a parcel at every date. A plan buys it once, and could as well pay at the last date.
    private LinearCut AtLastDate(Market market)
    {
        float[] moved = [.. Slopes];
        for (var lot = 1; lot < moved.Length; lot++)
        {
            if (market.Dates[lot] > 0)
            {
                moved[lot] = Math.Max(moved[lot], moved[lot - 1]);
                moved[lot - 1] = 0;
            }
        }

        return this with
        {
            Slopes = moved,
        };
    }

    private double RelaxedMaximum(Market market)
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

using Foothold.Core.Markets;

namespace Foothold.Core.Relaxation;

/// <summary>
/// A linear function of a plan that is nowhere below the plan's score on some futures. So is any weighted mean of such
/// functions, on the futures so weighted, and its maximum in a market is a bound.
/// </summary>
/// <param name="Slopes">By lot, not negative. Single precision halves what is stored; rounding is always up.</param>
/// <param name="Cap">No plan scores more on those futures, even with everything bought.</param>
internal sealed record LinearCut(double Constant, float[] Slopes, double Cap)
{
    public static LinearCut OfSums(double constant, double[] slopes, double cap, double count) =>
        new(constant / count, Array.ConvertAll(slopes, slope => RoundUp(slope / count)), cap / count);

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

        double Sum(Func<LinearCut, double> figure) => cuts.Sum(part => part.Weight * figure(part.Cut));
        return OfSums(Sum(cut => cut.Constant), slopes, Sum(cut => cut.Cap), Sum(_ => 1));
    }

    /// <summary>No plan that the market allows takes the function higher.</summary>
    /// <param name="prices">See <see cref="Knapsack.Maximum"/>.</param>
    public double Maximum(Market market, double[]? prices = null) =>
        Math.Min(Cap, Constant + new Knapsack(market, Slopes).Maximum(prices)) * (1 + 1e-12);

    /// <summary>A plan that it favours: the lots of most gain for their cost, as far as they fit.</summary>
    public int[] Favourite(Market market) =>
        market.Fill(market.Everything.Where(lot => Slopes[lot] > 0).OrderBy(lot => market.Costs[lot] / Slopes[lot]));

    private static float RoundUp(double number) =>
        (float)number >= number ? (float)number : MathF.BitIncrement((float)number);
}

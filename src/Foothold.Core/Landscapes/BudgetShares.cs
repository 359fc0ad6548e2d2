namespace Foothold.Core.Landscapes;

/// <summary>
/// The budget, the cap on parcels and any other limits as one, for methods that price a single resource: a plan's
/// shares may sum to 1. The blend moves towards whichever is the more overdrawn.
/// </summary>
internal sealed class BudgetShares
{
    // Keeps value per share finite for a lot that costs nothing.
    private const double LeastShare = 1e-9;
    private const double Pace = 0.1;

    // No limit's weight falls so low that it cannot come back.
    private const double LeastWeight = 1e-3;

    private readonly Market market;
    private readonly double[] ofFunds;

    /// <param name="capWeight">As <see cref="CapWeight"/>.</param>
    /// <param name="limitWeights">As <see cref="LimitWeights"/>.</param>
    public BudgetShares(Market market, double capWeight = 0, double[]? limitWeights = null)
    {
        LimitWeights = [.. limitWeights ?? Enumerable.Repeat(1.0 / (market.Limits.Length + 1), market.Limits.Length)];
        this.market = market;
        ofFunds = Array.ConvertAll(market.Costs, cost => cost == 0 ? 0 : cost / market.Funds);
        Shares = new double[market.Lots];
        Blend(capWeight);
    }

    /// <summary>By lot. Not to be used for a lot that the market cannot afford.</summary>
    public double[] Shares { get; }

    /// <summary>From 0, where only money counts, to 1, where only the number of parcels does.</summary>
    public double CapWeight { get; private set; }

    /// <summary>
    /// By each of the market's other limits: its part of the blend. The budget and the cap have the rest.
    /// </summary>
    public double[] LimitWeights { get; }

    /// <param name="lots">Those of which <paramref name="point"/> may buy a part.</param>
    public void Follow(IReadOnlyList<int> lots, double[] point)
    {
        if (LimitWeights.Length > 0)
        {
            FollowLimits(lots, point);
        }

        if (market.MostLots < market.Lots)
        {
            var excess = lots.Sum(lot => point[lot] * ((1.0 / market.MostLots) - ofFunds[lot]));
            Blend(Math.Clamp(CapWeight + (Pace * Math.Clamp(excess, -1, 1)), 0, 1));
        }
    }

    private void FollowLimits(IReadOnlyList<int> lots, double[] point)
    {
        var spent = lots.Sum(lot => point[lot] * Shares[lot]);
        if (!(spent > 0))
        {
            return;
        }

        double Moved(double weight, double load) =>
            Math.Max(LeastWeight, weight * Math.Exp(Pace * Math.Min(1, (load / spent) - 1)));
        var total = Moved(1 - LimitWeights.Sum(), lots.Sum(lot => point[lot] * WholeShare(lot)));
        foreach (var (place, limit) in market.Limits.Index())
        {
            total += LimitWeights[place] = Moved(LimitWeights[place], lots.Sum(lot => point[lot] * limit.ShareOf(lot)));
        }

        for (var place = 0; place < LimitWeights.Length; place++)
        {
            LimitWeights[place] /= total;
        }

        Blend(CapWeight);
    }

    private double WholeShare(int lot) => ((1 - CapWeight) * ofFunds[lot]) + (CapWeight / Math.Max(1, market.MostLots));

    private void Blend(double capWeight)
    {
        CapWeight = capWeight;
        var rest = 1 - LimitWeights.Sum();
        for (var lot = 0; lot < Shares.Length; lot++)
        {
            var share = rest * WholeShare(lot);
            for (var place = 0; place < LimitWeights.Length; place++)
            {
                share += LimitWeights[place] * market.Limits[place].ShareOf(lot);
            }

            Shares[lot] = Math.Max(LeastShare, share);
        }
    }
}

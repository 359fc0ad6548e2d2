namespace Foothold.Core.Landscapes;

/// <summary>
/// The budget and the cap on parcels as one limit, for methods that price a single resource: a plan's shares may sum
/// to 1. The blend moves towards whichever of the two is the more overdrawn.
/// </summary>
internal sealed class BudgetShares
{
    // Keeps value per share finite for a lot that costs nothing.
    private const double LeastShare = 1e-9;
    private const double Pace = 0.1;

    private readonly Market market;
    private readonly double[] ofFunds;

    /// <param name="capWeight">As <see cref="CapWeight"/>.</param>
    public BudgetShares(Market market, double capWeight = 0)
    {
        this.market = market;
        ofFunds = Array.ConvertAll(market.Costs, cost => cost == 0 ? 0 : cost / market.Funds);
        Shares = new double[market.Lots];
        Blend(capWeight);
    }

    /// <summary>By lot. Not to be used for a lot that the market cannot afford.</summary>
    public double[] Shares { get; }

    /// <summary>From 0, where only money counts, to 1, where only the number of parcels does.</summary>
    public double CapWeight { get; private set; }

    /// <param name="lots">Those of which <paramref name="point"/> may buy a part.</param>
    public void Follow(IReadOnlyList<int> lots, double[] point)
    {
        if (market.MostLots < market.Lots)
        {
            var excess = lots.Sum(lot => point[lot] * ((1.0 / market.MostLots) - ofFunds[lot]));
            Blend(Math.Clamp(CapWeight + (Pace * Math.Clamp(excess, -1, 1)), 0, 1));
        }
    }

    private void Blend(double capWeight)
    {
        CapWeight = capWeight;
        var ofCap = capWeight / Math.Max(1, market.MostLots);
        for (var lot = 0; lot < Shares.Length; lot++)
        {
            Shares[lot] = Math.Max(LeastShare, ((1 - capWeight) * ofFunds[lot]) + ofCap);
        }
    }
}

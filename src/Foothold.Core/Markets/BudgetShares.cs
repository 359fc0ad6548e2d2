namespace Foothold.Core.Markets;

/// <summary>
/// The rows from above as one, for a search that prices a single resource: a plan's shares may sum to 1. The blend
/// moves towards whichever row is the more overdrawn. The other rows earn a lot credit, which grows while they are
/// short.
/// </summary>
internal sealed class BudgetShares
{
    // Keeps value per share finite for a lot that costs nothing.
    private const double LeastShare = 1e-9;
    private const double Pace = 0.1;

    // No row's weight falls so low that it cannot come back.
    private const double LeastWeight = 1e-3;

    private readonly Market market;
    private readonly double[] weights;
    private readonly int[] blended;

    public BudgetShares(Market market)
    {
        this.market = market;
        weights = Array.ConvertAll(market.Rows, row => row.Most == 0 ? LeastWeight : 1);
        blended = [.. Enumerable.Range(0, weights.Length).Where(IsBlended)];
        Shares = new double[market.Lots];
        Credits = new double[market.Lots];
        Blend();
    }

    /// <summary>By lot. Not to be used for a lot that the market cannot afford.</summary>
    public double[] Shares { get; }

    /// <summary>By lot, in the same units.</summary>
    public double[] Credits { get; }

    /// <param name="lots">Those of which <paramref name="point"/> may buy a part.</param>
    public void Follow(IReadOnlyList<int> lots, double[] point)
    {
        if (weights.Length == 1)
        {
            return;
        }

        var loads = new double[weights.Length];
        foreach (var lot in lots)
        {
            foreach (var (row, amount) in market.Table.Of(lot))
            {
                loads[row] += point[lot] * amount / market.Rows[row].Size;
            }
        }

        var spent = blended.Sum(row => weights[row] * loads[row]);
        for (var row = 0; row < weights.Length && spent > 0; row++)
        {
            var excess = IsBlended(row) ? (loads[row] / spent) - 1 : loads[row] - Math.Sign(market.Rows[row].Most);
            weights[row] = Math.Max(LeastWeight, weights[row] * Math.Exp(Pace * Math.Clamp(excess, -1, 1)));
        }

        Blend();
    }

    private bool IsBlended(int row) => market.Table.LeastUses[row] == 0;

    private void Blend()
    {
        var total = blended.Sum(row => weights[row]);
        Array.ForEach(blended, row => weights[row] /= total);
        double[] prices = [.. weights.Zip(market.Rows, (weight, row) => weight / row.Size)];
        for (var lot = 0; lot < Shares.Length; lot++)
        {
            var share = 0.0;
            Credits[lot] = 0;
            foreach (var (row, amount) in market.Table.Of(lot))
            {
                share += Math.Max(0, prices[row] * amount);
                Credits[lot] -= Math.Min(0, prices[row] * amount);
            }

            Shares[lot] = Math.Max(LeastShare, share);
        }
    }
}

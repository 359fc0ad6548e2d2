using Foothold.Core.Landscapes;

namespace Foothold.Core.Search;

/// <summary>
/// Where each of a parcel's dates is drawn by itself, only the earliest is a purchase. So buying earlier costs just the
/// difference, and an ascent can move a purchase without first giving it up.
/// </summary>
internal sealed class DatedChances(Market market)
{
    // Of a lot's own share. It keeps value per share finite where moving a purchase is free.
    private const double LeastNet = 0.01;

    /// <summary>By lot: the chance that it is its parcel's purchase.</summary>
    public double[] OfPurchase { get; } = new double[market.Lots];

    /// <summary>By lot: what drawing it adds to the expected share of the budget.</summary>
    public double[] NetShares { get; } = new double[market.Lots];

    /// <param name="chances">By lot: of being drawn.</param>
    public void Update(double[] chances, double[] shares)
    {
        var undrawn = 1.0;
        for (var lot = 0; lot < chances.Length; lot++)
        {
            undrawn = market.Dates[lot] == 0 ? 1 : undrawn;
            OfPurchase[lot] = undrawn * chances[lot];
            NetShares[lot] = undrawn;
            undrawn *= 1 - chances[lot];
        }

        var later = 0.0;
        for (var lot = chances.Length - 1; lot >= 0; lot--)
        {
            NetShares[lot] = Math.Max(LeastNet * shares[lot], NetShares[lot] * (shares[lot] - later));
            later = chances[lot] > 0 ? double.Lerp(later, shares[lot], chances[lot]) : later;
            later = market.Dates[lot] == 0 ? 0 : later;
        }
    }

    /// <summary>
    /// The likely purchases, each parcel's later dates in case its own has no money left, and then the rest.
    /// </summary>
    public IEnumerable<int> Preferred(IEnumerable<int> lots)
    {
        var ranked = lots.OrderByDescending(lot => OfPurchase[lot]).ToList();
        var likely = ranked.FindAll(lot => OfPurchase[lot] > 0.5);
        var delayed = likely.SelectMany(lot =>
            Enumerable.Range(
                lot + 1,
                market.EarlierFunds.Length - (market.IsRelease[lot] ? market.EarlierFunds.Length : market.Dates[lot])
            )
        );
        return likely.Concat(delayed).Concat(ranked.Skip(likely.Count));
    }
}

using Foothold.Core.Markets;

namespace Foothold.Core.Search;

/// <summary>
/// Where each lot of a group is drawn by itself, only the first that is drawn is a purchase. So it costs just the
/// difference, and an ascent can move a purchase within its group without first giving it up.
/// </summary>
internal sealed class GroupChances(Market market)
{
    // Of a lot's own share. It keeps value per share finite where moving a purchase is free.
    private const double LeastNet = 0.01;

    /// <summary>By lot: the chance that it is its group's purchase.</summary>
    public double[] OfPurchase { get; } = new double[market.Lots];

    /// <summary>By lot: what drawing it adds to the expected share of the budget.</summary>
    public double[] NetShares { get; } = new double[market.Lots];

    /// <param name="chances">By lot: of being drawn.</param>
    public void Update(double[] chances, double[] shares)
    {
        var undrawn = 1.0;
        for (var lot = 0; lot < chances.Length; lot++)
        {
            undrawn = market.FirstOfGroup[lot] == lot ? 1 : undrawn;
            OfPurchase[lot] = undrawn * chances[lot];
            NetShares[lot] = undrawn;
            undrawn *= 1 - chances[lot];
        }

        var later = 0.0;
        for (var lot = chances.Length - 1; lot >= 0; lot--)
        {
            NetShares[lot] = Math.Max(LeastNet * shares[lot], NetShares[lot] * (shares[lot] - later));
            later = chances[lot] > 0 ? double.Lerp(later, shares[lot], chances[lot]) : later;
            later = market.FirstOfGroup[lot] == lot ? 0 : later;
        }
    }

    /// <summary>
    /// The likely purchases, the later lots of their groups in case those do not fit, and then the rest.
    /// </summary>
    public IEnumerable<int> Preferred(IEnumerable<int> lots)
    {
        var ranked = lots.OrderByDescending(lot => OfPurchase[lot]).ToList();
        var likely = ranked.FindAll(lot => OfPurchase[lot] > 0.5);
        var isLater = (int lot, int other) =>
            other < market.Lots && market.FirstOfGroup[other] == market.FirstOfGroup[lot];
        var later = likely.SelectMany(lot =>
            Enumerable.Range(lot + 1, market.Lots).TakeWhile(other => isLater(lot, other))
        );
        return likely.Concat(later).Concat(ranked.Skip(likely.Count));
    }
}

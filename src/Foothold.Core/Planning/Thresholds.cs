using Foothold.Core.Markets;

namespace Foothold.Core.Planning;

/// <summary>Rules (20) and (21) of Kumar, Wu and Zilberstein (2012).</summary>
internal static class Thresholds
{
    /// <summary>By lot: bought, ruled out, or (null) left to the reduced MIP.</summary>
    /// <remarks>
    /// Rule (20) alone can overspend, so lots are bought in falling order of votes and those that do not fit stay free.
    /// </remarks>
    public static bool?[] Settle(double[] votes, double threshold, Market market)
    {
        const double Rounding = 1e-9;
        var settled = Array.ConvertAll(votes, vote => vote <= 1 - threshold + Rounding ? false : (bool?)null);
        var wanted = market
            .Everything.Where(lot => votes[lot] >= threshold - Rounding)
            .OrderByDescending(lot => votes[lot]);
        Array.ForEach(Basket.Fill(market, [], [.. wanted]), lot => settled[lot] = true);
        return settled;
    }
}

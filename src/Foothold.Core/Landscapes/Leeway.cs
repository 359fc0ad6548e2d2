namespace Foothold.Core.Landscapes;

/// <summary>
/// What a plan under construction leaves of a market's <see cref="Market.Limits"/>, and which parcels it holds at some
/// date. It guides a search; <see cref="Market.Allows"/> has the last word.
/// </summary>
internal sealed class Leeway
{
    private readonly Market market;
    private readonly double[] left;

    // By a parcel's first lot: at how many dates it is bought.
    private readonly Dictionary<int, int> held = [];
    private int repeats;

    public Leeway(Market market, int[] plan)
    {
        this.market = market;
        left = [.. market.Limits.Select(limit => limit.Most)];
        Array.ForEach(plan, lot => Change(lot, 1));
    }

    public bool IsOverdrawn => repeats > 0 || Array.Exists(left, rest => rest < 0);

    public bool Fits(int lot)
    {
        for (var limit = 0; limit < left.Length; limit++)
        {
            if (market.Limits[limit].Uses[lot] > Math.Max(0, left[limit]))
            {
                return false;
            }
        }

        return left.Length == 0 || held.GetValueOrDefault(market.FirstDateOf(lot)) == 0;
    }

    /// <summary>Whether giving up a lot of the plan would help with what is overdrawn.</summary>
    public bool IsEasedBy(int lot) =>
        left.Length > 0
        && (
            held.GetValueOrDefault(market.FirstDateOf(lot)) > 1
            || left.Where((rest, limit) => rest < 0 && market.Limits[limit].Uses[lot] > 0).Any()
        );

    /// <param name="count">1 to buy the lot, and -1 to give it up.</param>
    public void Change(int lot, int count)
    {
        if (left.Length == 0)
        {
            return;
        }

        for (var limit = 0; limit < left.Length; limit++)
        {
            left[limit] -= count * market.Limits[limit].Uses[lot];
        }

        var before = held.GetValueOrDefault(market.FirstDateOf(lot));
        held[market.FirstDateOf(lot)] = before + count;
        repeats += Math.Max(0, before + count - 1) - Math.Max(0, before - 1);
    }
}

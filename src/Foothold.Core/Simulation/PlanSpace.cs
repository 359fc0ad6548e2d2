using Foothold.Core.Landscapes;

namespace Foothold.Core.Simulation;

/// <summary>
/// The choice of lots apart from any futures: the sites, what may be bought, and the year that counts.
/// </summary>
internal sealed record PlanSpace(SiteMap Map, Market Market, int Horizon)
{
    public int Lots => Market.Lots;

    /// <summary>By lot, whether a plan buys it.</summary>
    public bool[] Mask(int[] plan)
    {
        var bought = new bool[Lots];
        Array.ForEach(plan, lot => bought[lot] = true);
        return bought;
    }
}

using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;

namespace Foothold.Runs.Conservation;

/// <summary>The questions that need no solver, and a word on why.</summary>
internal static class ObviousAnswer
{
    /// <param name="nothing">The mean value with only the required parcels.</param>
    /// <param name="everything">The mean value with all parcels.</param>
    /// <returns>An optimal plan if there is an obvious one, and a note if there is something to explain.</returns>
    public static (Proposal? Plan, string? Note) Find(Landscape landscape, Market market, double nothing, double everything)
    {
        var none = new Proposal(Point.Ones([]), nothing);
        if (!landscape.Patches.Any(patch => patch.Occupied))
        {
            return (none, "No patch is occupied, so nothing can spread and no purchase helps.");
        }

        if (market.Lots == 0)
        {
            return (none, "No parcel is available, so there is nothing to choose.");
        }

        if (!market.Everything.Any(lot => market.Allows([lot])))
        {
            return (none, market.MostLots == 0 ? "The cap on parcels leaves room for none, so there is nothing to choose."
                : "The budget leaves too little for any available parcel, so there is nothing to choose.");
        }

        if (market.Allows(market.Everything))
        {
            return (new Proposal(Point.Ones(market.Everything), everything), "The budget buys every available parcel, so there is nothing to choose.");
        }

        return everything <= nothing ? (none, "On these samples no purchase adds anything, even with every parcel bought.")
            : (null, market.Costs.All(cost => cost == 0 || cost > market.Funds) ? "The budget leaves only the parcels that cost nothing to choose from." : null);
    }
}

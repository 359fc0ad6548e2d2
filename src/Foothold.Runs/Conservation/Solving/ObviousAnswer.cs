using Foothold.Core.Problems;

namespace Foothold.Runs.Conservation;

/// <summary>The questions that need no solver, and a word on why.</summary>
internal static class ObviousAnswer
{
    /// <param name="helps">False if it is known that buying everything adds nothing.</param>
    /// <returns>An optimal plan if there is an obvious one, and a note if there is something to explain.</returns>
    public static (int[]? Plan, string? Note) Find(Problem problem, bool helps = true)
    {
        // The highest score is obvious in these cases, as a score never falls with more land. The least cost is not.
        var market = problem.Market;
        if (problem.Objective.SeeksLeastCost)
        {
            return (null, null);
        }

        if (!problem.Futures.Landscape.Patches.Any(patch => patch.Occupied))
        {
            return (market.Fallback, "No patch is occupied, so nothing can spread and no purchase helps.");
        }

        if (market.Lots == 0)
        {
            return ([], "No parcel is available, so there is nothing to choose.");
        }

        if (!market.Everything.Any(market.Affords))
        {
            return (
                [],
                market is { BudgetRows: 2, Rows: [_, { Most: 0 }, ..] }
                    ? "The cap on parcels leaves room for none, so there is nothing to choose."
                    : "The budget leaves too little for any available parcel, so there is nothing to choose."
            );
        }

        if (market.Allows(market.Fullest))
        {
            return (market.Fullest, "The budget buys every available parcel, so there is nothing to choose.");
        }

        if (!helps)
        {
            return (market.Fallback, "On these samples no purchase adds anything, even with every parcel bought.");
        }

        var onlyFree = market.Costs.All(cost => cost == 0 || cost > market.Funds);
        return (null, onlyFree ? "The budget leaves only the parcels that cost nothing to choose from." : null);
    }
}

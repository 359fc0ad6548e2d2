using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Validation;

/// <summary>The parcels outside a plan that are tried on top of it.</summary>
internal static class NearMissShortlist
{
    private const int MostAdditions = 500;

    /// <summary>
    /// Where there are too many, takes those with most arrivals for their cost. Sample 0 decides, so every task agrees.
    /// </summary>
    public static int[] Of(Landscape landscape, IFutures futures, int horizon, int[] plan, bool[] isProtected)
    {
        // Only land is tried, and only its first choice.
        var unbought = landscape
            .ParcelsThatAre(ParcelStatus.Available)
            .Except(plan.Select(parcel => FirstChoiceOf(landscape, parcel)));
        int[] candidates =
        [
            .. unbought.Where(parcel => landscape.Parcels[parcel] is { IsFurtherChoice: false, IsRelease: false }),
        ];
        if (candidates.Length <= MostAdditions)
        {
            return candidates;
        }

        var arrivals = new double[landscape.Parcels.Count];
        var targets = new int[isProtected.Length];
        for (var from = 0; from < isProtected.Length; from++)
        {
            // A population on unprotected land counts for its own parcel, as often as it survives.
            for (var year = 1; year <= horizon && (isProtected[from] || landscape.Patches[from].Occupied); year++)
            {
                foreach (var to in targets.AsSpan(0, futures.Spread(0, year, from, targets)))
                {
                    foreach (
                        var parcel in !isProtected[to] && (isProtected[from] || to == from)
                            ? landscape.Patches[to].Parcels
                            : []
                    )
                    {
                        arrivals[parcel]++;
                    }
                }
            }
        }

        return
        [
            .. candidates
                .OrderByDescending(parcel =>
                    arrivals[parcel] == 0 ? 0 : arrivals[parcel] / landscape.Parcels[parcel].Cost
                )
                .Take(MostAdditions),
        ];
    }

    private static int FirstChoiceOf(Landscape landscape, int parcel) =>
        landscape.Parcels[parcel].IsFurtherChoice ? FirstChoiceOf(landscape, parcel - 1) : parcel;
}

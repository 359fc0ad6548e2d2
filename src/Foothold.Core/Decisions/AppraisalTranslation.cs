using Foothold.Core.Validation;

namespace Foothold.Core.Decisions;

/// <summary>Turns an appraisal of the solver's patches and parcels into one of the user's.</summary>
internal static class AppraisalTranslation
{
    public static Appraisal ToUsers(Appraisal appraisal, Expansion expansion)
    {
        if (expansion.IsPlain)
        {
            return appraisal;
        }

        var offers = expansion.Offers;
        Dictionary<int, Estimate> Losses(bool ofReleases) =>
            appraisal
                .Losses.Where(loss => offers[loss.Key].IsRelease == ofReleases)
                .ToDictionary(loss => offers[loss.Key].Place, loss => loss.Value);

        // One copy of a patch is in use at a time, so their chances add up.
        Dictionary<int, double[]> Sum(IEnumerable<KeyValuePair<int, double[]>> copies, double share) =>
            copies
                .GroupBy(copy => expansion.OriginalOf(copy.Key), copy => copy.Value)
                .ToDictionary(
                    patch => patch.Key,
                    patch =>
                        appraisal
                            .Years.Select((_, step) => Math.Min(1, share * patch.Sum(chances => chances[step])))
                            .ToArray()
                );

        var count = expansion.Species.Count;
        var bySpecies = appraisal.Occupancy.ToLookup(copy => expansion.Landscape.Patches[copy.Key].Species);
        return appraisal with
        {
            Losses = Losses(ofReleases: false),
            ReleaseLosses = Losses(ofReleases: true),
            NearMisses = [.. appraisal.NearMisses.Select(miss => miss with { Parcel = offers[miss.Parcel].Place })],
            Occupancy = Sum(appraisal.Occupancy, 1.0 / count),
            OccupancyBySpecies =
                count == 1 ? null : [.. Enumerable.Range(0, count).Select(species => Sum(bySpecies[species], 1))],
        };
    }
}

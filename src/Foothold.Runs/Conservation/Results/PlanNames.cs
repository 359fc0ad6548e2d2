using Foothold.Core.Decisions;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>A plan in the user's ids.</summary>
/// <param name="parcels">The solver's, ascending.</param>
internal sealed class PlanNames(Scenario scenario, Offers offers, int[] parcels)
{
    private readonly List<Purchase> purchases =
    [
        .. parcels
            .Select(parcel => offers[parcel])
            .Where(offer => !offer.IsRelease)
            .Select(offer => new Purchase(scenario.Landscape.Parcels[offer.Place].Id, offer.Year)),
    ];

    public double Cost => offers.CostOf(parcels);

    public string[] Parcels => [.. purchases.Select(purchase => purchase.Id)];

    public Purchase[]? Purchases => offers.Years.Length > 1 ? [.. purchases.OrderBy(purchase => purchase.Year)] : null;

    public string[]? Releases =>
        offers.HasReleases
            ? [.. parcels.Where(parcel => offers[parcel].IsRelease).Select(parcel => offers.Parcels[parcel].Id)]
            : null;
}

using Foothold.Core.Landscapes;
using Foothold.Core.Markets;

namespace Foothold.Core.Decisions;

/// <summary>Something to pay for: a parcel in some year, or a release on a patch.</summary>
/// <param name="Place">The index of that parcel or patch.</param>
internal readonly record struct Offer(int Place, int Year, bool IsRelease = false);

/// <summary>
/// The solver's parcels, each of which stands for an offer. With one date, the user's parcels keep their indices.
/// </summary>
internal sealed class Offers
{
    private readonly int[] firstOf;
    private readonly Dictionary<int, int> releaseOn = [];
    private readonly List<Offer> offers = [];

    /// <param name="years">In which parcels can be bought, rising from 0.</param>
    public Offers(Landscape landscape, int[] years)
    {
        Years = years;
        List<Parcel> parcels = [];
        firstOf = new int[landscape.Parcels.Count];
        foreach (var (place, parcel) in landscape.Parcels.Index())
        {
            firstOf[place] = parcels.Count;
            for (var date = 0; date < (parcel.Status == ParcelStatus.Available ? years.Length : 1); date++)
            {
                parcels.Add(date == 0 ? parcel : parcel with { Date = date, IsFurtherChoice = true });
                offers.Add(new Offer(place, years[date]));
            }
        }

        foreach (var (place, patch) in landscape.Patches.Index().Where(one => one.Item.ReleaseCost is not null))
        {
            releaseOn[place] = parcels.Count;
            parcels.Add(new Parcel(patch.Id, patch.ReleaseCost ?? 0) { IsRelease = true });
            offers.Add(new Offer(place, 0, IsRelease: true));
        }

        Parcels = [.. parcels, new Parcel("", 0, ParcelStatus.Conserved)];
    }

    public int[] Years { get; }

    public IReadOnlyList<Parcel> Parcels { get; }

    /// <summary>The last parcel, which is conserved. It holds whatever needs no purchase.</summary>
    public int Free => Parcels.Count - 1;

    public bool HasReleases => releaseOn.Count > 0;

    public Offer this[int parcel] => offers[parcel];

    /// <summary>The solver's parcel for one of the user's.</summary>
    public int At(int parcel, int date) => firstOf[parcel] + date;

    public int? ReleaseOn(int patch) => releaseOn.TryGetValue(patch, out var parcel) ? parcel : null;

    public int ParcelFor(Offer offer) =>
        offer.IsRelease ? releaseOn[offer.Place] : At(offer.Place, Array.IndexOf(Years, offer.Year));

    public double CostOf(IEnumerable<int> parcels) => parcels.Sum(parcel => Parcels[parcel].Cost);

    /// <inheritdoc cref="Market(Landscape, double, int?, IReadOnlyList{double})"/>
    public Market MarketOf(double budget, int? maxParcels, IReadOnlyList<double> earlier) =>
        new(new Landscape([], Parcels), budget, maxParcels, earlier);
}

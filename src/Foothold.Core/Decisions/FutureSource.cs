using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Decisions;

/// <summary>
/// All futures of a scenario, on the solver's landscape. It learns each patch's links as it goes, so it is worth
/// keeping from step to step. Safe for many threads.
/// </summary>
internal sealed class FutureSource
{
    private readonly Expansion expansion;
    private readonly IReadOnlyList<Cascade>? cascades;
    private readonly int outlooks;
    private readonly Lazy<SiteMap> sites;
    private readonly Lazy<SiteMap>[] ownSites;
    private readonly Lazy<SpeciesSpread[]> spreads;

    /// <param name="cascades">The user's own, of the one species.</param>
    public FutureSource(Expansion expansion, IReadOnlyList<Cascade>? cascades)
    {
        this.expansion = expansion;
        this.cascades = cascades;
        var species = expansion.Species;
        outlooks = species.Max(one => one.Habitat?.Outlooks.Length ?? 1);
        sites = new(() => SitesOf(expansion.Landscape));
        ownSites = expansion.IsPlain
            ? [sites]
            : [.. species.Select((_, place) => new Lazy<SiteMap>(() => OwnSites(place)))];
        spreads = new(() =>
            [
                .. species.Select(
                    (one, place) =>
                        new SpeciesSpread(one, expansion.Own[place], ownSites[place], outlooks, species.Count)
                ),
            ]
        );
    }

    public SiteMap Sites => sites.Value;

    public static SiteMap SitesOf(Landscape landscape) => new(landscape, new Market(landscape, 0));

    public IFutures Numbered(long seed, SamplePurpose purpose) =>
        expansion.IsPlain
            ? Own(0, seed, purpose)
            : new ExpandedFutures(
                expansion,
                [.. expansion.Species.Select((_, species) => Own(species, seed, purpose))],
                SpeciesFutures.KeyOf(Fate.Losses, seed, purpose)
            );

    /// <summary>
    /// A species' futures on the user's patches. The user's own cascades serve for training, and for everything else
    /// only where there is no model.
    /// </summary>
    public IFutures Own(int species, long seed, SamplePurpose purpose)
    {
        if (cascades is not null && (purpose == SamplePurpose.Training || expansion.Species[0].Model is null))
        {
            return new StoredFutures(cascades);
        }

        var spread = spreads.Value[species];
        return expansion.IsPlain && spread.Variants == 1
            ? spread.Series(0, seed, purpose)
            : new SpeciesFutures(spread, species, outlooks, seed, purpose);
    }

    /// <summary>For some numbered samples, in their order.</summary>
    public Estimator EstimatorFor(long seed, SamplePurpose purpose, int[] samples)
    {
        List<DrawsMet> draws = [];
        for (var species = 0; species < expansion.Species.Count; species++)
        {
            if (Own(species, seed, purpose) is SpeciesFutures own && spreads.Value[species].Draws is > 1 and var count)
            {
                draws.Add(new DrawsMet(count / 2, Array.ConvertAll(samples, sample => own.DrawOf(sample) / 2)));
            }
        }

        return new Estimator(draws);
    }

    public FutureSeries Fresh(ulong key)
    {
        if (expansion.IsPlain)
        {
            var only = spreads.Value[0];
            return FutureSeries.Fresh([.. Enumerable.Range(0, only.Variants).Select(only.Strikes)], key);
        }

        return FutureSeries.Fresh(
            new ExpandedFuture(
                expansion,
                Sites,
                spreads.Value,
                Array.ConvertAll(ownSites, own => own.Value),
                outlooks,
                key
            ).Next
        );
    }

    private SiteMap OwnSites(int species)
    {
        var patches = expansion
            .Own[species]
            .Patches.Select((patch, place) => patch with { Parcels = expansion.MayHold(species, place) ? [0] : [] });
        return SitesOf(new Landscape([.. patches], [new Parcel("", 0, ParcelStatus.Conserved)]));
    }
}

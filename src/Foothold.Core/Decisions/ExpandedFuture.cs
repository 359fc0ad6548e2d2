using System.Runtime.CompilerServices;
using Foothold.Core.Simulation;

namespace Foothold.Core.Decisions;

/// <summary>Fresh luck for every species, carried over to the solver's sites and years. For one thread.</summary>
/// <param name="ownSites">By species: the sites that its tables are for.</param>
internal sealed class ExpandedFuture(
    Expansion expansion,
    SiteMap map,
    SpeciesSpread[] spreads,
    SiteMap[] ownSites,
    int outlooks,
    ulong key
) : IFuture
{
    private readonly LiveLinks found = new();
    private readonly int[] draws = new int[spreads.Length];
    private readonly int[] sources = new int[ownSites.Max(own => own.Sites)];

    // By a species' own site: the copy that it was asked about for. Only one is in use in a year.
    private readonly int[] askedAs = new int[ownSites.Max(own => own.Sites)];
    private FreshFuture? luck;
    private SplitMix random = new(SplitMix.Derive(key, 2));
    private int outlook;
    private int[] lossYears = [];

    /// <summary>Begins another future.</summary>
    public ExpandedFuture Next()
    {
        outlook = random.NextBelow(outlooks);
        lossYears = expansion.Copies.DrawLosses(new SplitMix(random.Next()));
        for (var species = 0; species < draws.Length; species++)
        {
            draws[species] = random.NextBelow(spreads[species].Draws);
        }

        return this;
    }

    public void Spread(int year, ReadOnlySpan<int> sites, LiveLinks links)
    {
        links.Count = 0;
        year -= expansion.Lead;
        links.Reserve(sites.Length);
        foreach (var site in year == 0 ? sites : [])
        {
            Add(links, site, expansion.StartOf(map.PatchOf[site]));
        }

        for (var species = 0; species < spreads.Length && year > 0; species++)
        {
            Spread(species, year, sites, links);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int species, int year, ReadOnlySpan<int> sites, LiveLinks links)
    {
        var (own, spread) = (ownSites[species], spreads[species]);
        var count = 0;
        foreach (var site in sites)
        {
            if (
                map.SpeciesOf[site] == species
                && expansion.OriginalOf(map.PatchOf[site]) is var patch
                && spread.Spreads(patch, outlook, year)
            )
            {
                sources[count++] = own.SiteOf[patch];
                askedAs[own.SiteOf[patch]] = site;
            }
        }

        var tables = spread.Strikes(spread.VariantOf(draws[species], outlook, year));
        (luck ??= new FreshFuture(tables, key)).Following(tables).Spread(year, sources.AsSpan(0, count), found);
        links.Reserve(links.Count + found.Count);
        for (var i = 0; i < found.Count; i++)
        {
            Add(links, askedAs[found.From[i]], expansion.CopyOf(species, own.PatchOf[found.To[i]], year, lossYears));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(LiveLinks links, int from, int toPatch)
    {
        if (toPatch != Expansion.None && map.SiteOf[toPatch] is not SiteMap.None and var to)
        {
            links.From[links.Count] = from;
            links.To[links.Count++] = to;
        }
    }
}

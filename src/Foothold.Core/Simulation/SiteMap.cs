using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;

namespace Foothold.Core.Simulation;

/// <summary>
/// The patches that some plan can protect, called sites. They are numbered along a space-filling curve, so that
/// neighbours on the land are neighbours in memory. Immutable, and the same for every budget.
/// </summary>
internal sealed record SiteMap
{
    /// <summary>In <see cref="SiteOf"/>: no plan protects the patch.</summary>
    public const int None = -1;

    /// <summary>In <see cref="SoleLots"/>: any of several lots protects the site.</summary>
    public const int Several = -1;

    private readonly int[] copyStarts;
    private readonly int[] copies;

    public SiteMap(Landscape landscape, Market market)
        : this(landscape, [.. market.Everything.Select(market.ParcelOf)], market.ParcelsOf([])) { }

    /// <param name="parcels">By lot.</param>
    /// <param name="held">The parcels that every plan buys.</param>
    private SiteMap(Landscape landscape, int[] parcels, int[] held)
    {
        var patches = landscape.Patches;
        var free = landscape.ProtectedBy(held);
        Lots = parcels.Length;
        var lotOf = new int[landscape.Parcels.Count];
        Array.Fill(lotOf, None);
        for (var lot = 0; lot < Lots; lot++)
        {
            lotOf[parcels[lot]] = lot;
        }

        SiteOf = new int[patches.Count];
        Array.Fill(SiteOf, None);
        bool IsSite(int patch) => free[patch] || patches[patch].Parcels.Any(parcel => lotOf[parcel] != None);
        PatchOf = [.. HilbertCurve.Order(patches).Where(IsSite)];
        foreach (var (site, patch) in PatchOf.Index())
        {
            SiteOf[patch] = site;
        }

        Gates = new SiteGates(Sites, Lots, site =>
            free[PatchOf[site]] ? [] : patches[PatchOf[site]].Parcels.Select(parcel => lotOf[parcel])
        );
        Weights = Array.ConvertAll(PatchOf, patch => patches[patch].Weight);
        SpeciesOf = Array.ConvertAll(PatchOf, patch => patches[patch].Species);
        MeasureOf = new int[Sites];
        Occupied = [.. Enumerable.Range(0, Sites).Where(site => patches[PatchOf[site]].Occupied)];
        (copyStarts, copies) = GroupCopies(patches, SiteOf);
    }

    public int Sites => PatchOf.Length;

    public int Lots { get; }

    /// <summary>One more than the last lot. It stands for the land that is protected already.</summary>
    public int Free => Lots;

    /// <summary>By site: the one lot that protects it, or <see cref="Free"/>, or <see cref="Several"/>.</summary>
    public int[] SoleLots => Gates.SoleLots;

    public int[] PatchOf { get; }

    public int[] SpeciesOf { get; }

    public int[] SiteOf { get; }

    /// <summary>By site: what it adds to a plan's value when it is occupied at the horizon.</summary>
    public double[] Weights { get; private init; }

    /// <summary>By site: the measure of an <see cref="Objective"/> that it counts for.</summary>
    public int[] MeasureOf { get; private init; }

    public int Measures { get; private init; } = 1;

    /// <summary>The sites where the species lives in year 0, if they are protected.</summary>
    public int[] Occupied { get; }

    /// <summary>Every lot, along the curve.</summary>
    public int[] LotsInOrder => Gates.LotsInOrder;

    private SiteGates Gates { get; init; }

    /// <summary>The sites of a landscape whose every parcel is a lot, whatever its status.</summary>
    public static SiteMap OfParcels(Landscape landscape) =>
        new(landscape, [.. Enumerable.Range(0, landscape.Parcels.Count)], []);

    /// <summary>The same sites, and so the same futures, as an objective counts them.</summary>
    public SiteMap For(Objective objective) =>
        this with
        {
            Weights = [.. Weights.Zip(SpeciesOf, (weight, species) => weight * objective.Weights[species])],
            MeasureOf = objective.IsBySpecies ? SpeciesOf : new int[Sites],
            Measures = objective.Measures,
        };

    /// <summary>The same sites, where each lot is replaced by one that stands for it.</summary>
    public SiteMap WithLots(int[] standIns) =>
        this with
        {
            Gates = new SiteGates(Sites, Lots, site => LotsOf(site).ToArray().Select(lot => standIns[lot])),
        };

    /// <summary>The lots of which any one protects a site. None if it is protected already.</summary>
    public ReadOnlySpan<int> LotsOf(int site) => Gates.Of(site);

    /// <summary>The sites that stand for each patch of each species. A year of a future uses only one.</summary>
    public IEnumerable<ArraySegment<int>> CopiesByPatch() =>
        copyStarts.Zip(copyStarts.Skip(1), (start, end) => new ArraySegment<int>(copies, start, end - start));

    private static (int[] Starts, int[] Sites) GroupCopies(IReadOnlyList<Patch> patches, int[] siteOf)
    {
        List<int> starts = [0];
        List<int> sites = [];
        for (var patch = 0; patch < patches.Count; patch++)
        {
            if (siteOf[patch] != None)
            {
                sites.Add(siteOf[patch]);
            }

            var isLastCopy = patch + 1 == patches.Count || !patches[patch + 1].IsFurtherCopy;
            if (isLastCopy && sites.Count > starts[^1])
            {
                starts.Add(sites.Count);
            }
        }

        return ([.. starts], [.. sites]);
    }
}

/// <summary>By site, the lots of which any one protects it.</summary>
internal sealed class SiteGates
{
    private readonly int[] starts;
    private readonly int[] members;

    /// <param name="lotsOf">May repeat a lot, or list <see cref="SiteMap.None"/>.</param>
    public SiteGates(int sites, int lots, Func<int, IEnumerable<int>> lotsOf)
    {
        starts = new int[sites + 1];
        SoleLots = new int[sites];
        List<int> all = [];
        for (var site = 0; site < sites; site++)
        {
            all.AddRange(lotsOf(site).Where(lot => lot != SiteMap.None).Distinct());
            starts[site + 1] = all.Count;
            var count = all.Count - starts[site];
            SoleLots[site] =
                count == 0 ? lots
                : count == 1 ? all[^1]
                : SiteMap.Several;
        }

        members = [.. all];
        LotsInOrder = [.. members.Concat(Enumerable.Range(0, lots)).Distinct()];
    }

    public int[] SoleLots { get; }

    public int[] LotsInOrder { get; }

    public ReadOnlySpan<int> Of(int site) => members.AsSpan(starts[site]..starts[site + 1]);
}

using Foothold.Core.Landscapes;

namespace Foothold.Core.Simulation;

/// <summary>
/// The patches that some plan can protect, called sites. They are numbered along a space-filling curve, so that
/// neighbours on the land are neighbours in memory. Immutable, and the same for every budget.
/// </summary>
internal sealed class SiteMap
{
    /// <summary>In <see cref="SiteOf"/>: no plan protects the patch.</summary>
    public const int None = -1;

    /// <summary>In <see cref="SoleLots"/>: any of several lots protects the site.</summary>
    public const int Several = -1;

    private readonly int[] lotStarts;
    private readonly int[] lots;
    private readonly int[] copyStarts;
    private readonly int[] copies;

    public SiteMap(Landscape landscape, Market market)
    {
        var patches = landscape.Patches;
        var free = landscape.ProtectedBy(market.ParcelsOf([]));
        var lotOf = new int[landscape.Parcels.Count];
        Array.Fill(lotOf, None);
        for (var lot = 0; lot < market.Lots; lot++)
        {
            lotOf[market.ParcelOf(lot)] = lot;
        }

        SiteOf = new int[patches.Count];
        Array.Fill(SiteOf, None);
        List<int> kept = [];
        List<int> starts = [0];
        List<int> owners = [];
        var lastOwned = new int[market.Lots];
        Array.Fill(lastOwned, None);
        foreach (var patch in HilbertCurve.Order(patches))
        {
            foreach (var parcel in free[patch] ? [] : patches[patch].Parcels)
            {
                if (lotOf[parcel] != None && lastOwned[lotOf[parcel]] != kept.Count)
                {
                    lastOwned[lotOf[parcel]] = kept.Count;
                    owners.Add(lotOf[parcel]);
                }
            }

            if (free[patch] || owners.Count > starts[^1])
            {
                SiteOf[patch] = kept.Count;
                kept.Add(patch);
                starts.Add(owners.Count);
            }
        }

        PatchOf = [.. kept];
        lotStarts = [.. starts];
        lots = [.. owners];
        Lots = market.Lots;
        Weights = Array.ConvertAll(PatchOf, patch => patches[patch].Weight);
        SpeciesOf = Array.ConvertAll(PatchOf, patch => patches[patch].Species);
        Occupied = [.. Enumerable.Range(0, Sites).Where(site => patches[PatchOf[site]].Occupied)];
        LotsInOrder = [.. lots.Concat(market.Everything).Distinct()];
        (copyStarts, copies) = GroupCopies(patches, SiteOf);
        SoleLots = new int[Sites];
        for (var site = 0; site < Sites; site++)
        {
            SoleLots[site] = LotsOf(site) switch
            {
                [] => Free,
                [var only] => only,
                _ => Several,
            };
        }
    }

    public int Sites => PatchOf.Length;

    public int Lots { get; }

    /// <summary>One more than the last lot. It stands for the land that is protected already.</summary>
    public int Free => Lots;

    /// <summary>By site: the one lot that protects it, or <see cref="Free"/>, or <see cref="Several"/>.</summary>
    public int[] SoleLots { get; }

    public int[] PatchOf { get; }

    public int[] SpeciesOf { get; }

    public int[] SiteOf { get; }

    /// <summary>By site: what it adds to a plan's value when it is occupied at the horizon.</summary>
    public double[] Weights { get; }

    /// <summary>The sites where the species lives in year 0, if they are protected.</summary>
    public int[] Occupied { get; }

    /// <summary>Every lot, along the curve.</summary>
    public int[] LotsInOrder { get; }

    /// <summary>The lots of which any one protects a site. None if it is protected already.</summary>
    public ReadOnlySpan<int> LotsOf(int site) => lots.AsSpan(lotStarts[site], lotStarts[site + 1] - lotStarts[site]);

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

using System.Runtime.CompilerServices;
using Foothold.Core.Simulation;

namespace Foothold.Core.Relaxation;

/// <summary>Makes a parcel cut for a whole future in one pass, with no graph stored. For one thread.</summary>
/// <remarks>
/// Each site that some plan reaches carries a blocker: a set of lots such that it is empty unless one is bought. Its
/// own lots are one, and so is the union of its sources' blockers. Any choice between the two gives a valid cut.
/// <para>
/// The lighter one is best for the site itself, but not always for those after it, whose union is light only if their
/// sources agree on a bottleneck. So several policies run side by side, and each target takes the lightest at the end.
/// </para>
/// </remarks>
internal sealed class BlockerPass
{
    // By policy: how many times heavier than a site's own lots its sources' union may be, and still be carried on.
    private static readonly float[] Allowances = [1, 3, float.PositiveInfinity];

    private readonly SiteMap map;
    private readonly int horizon;
    private readonly Effort effort;
    private readonly BlockerStore store;
    private readonly LiveLinks links = new();
    private readonly SiteSet arrivals;
    private readonly bool[] isAffordable;

    // By policy and site.
    private readonly int[][] carried;

    // The year's sources grouped by the site that they reach, and where each site's group ends.
    private readonly int[] ends;
    private int[] sources = [];
    private int[] offered = [];

    /// <param name="isQuick">Runs one policy alone, in under half the time.</param>
    public BlockerPass(PlanSpace space, bool isQuick, Effort effort)
    {
        map = space.Map;
        horizon = space.Horizon;
        this.effort = effort;
        store = new BlockerStore(map, space.Market.EarlierFunds.Length + 1);
        arrivals = new SiteSet(map.Sites);
        ends = new int[map.Sites];
        isAffordable = Array.ConvertAll(space.Market.Everything, space.Market.Affords);
        carried = [.. Allowances.Take(isQuick ? 1 : Allowances.Length).Select(_ => new int[map.Sites])];
    }

    /// <summary>What it has seen of a species is the cut's value at the point.</summary>
    public SpeciesScale? Scale { get; init; }

    /// <summary>How many pairs of site and year the last pass reached.</summary>
    public long Nodes { get; private set; }

    /// <summary>What the last pass's future would give if every lot were bought that is affordable by itself.</summary>
    public double Attainable { get; private set; }

    /// <summary>Finds a constant and slopes such that no plan is worth more in this future than they give it.</summary>
    /// <param name="point">By lot, from 0 to 1: where the cut should be tight.</param>
    /// <param name="slopes">By lot: gains the slopes.</param>
    /// <returns>The constant.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(double[] point, IFuture future, double[] slopes)
    {
        store.Restart(point);
        Nodes = 0;
        ReadOnlySpan<int> sites = map.Occupied;
        foreach (var blockers in carried)
        {
            foreach (var site in sites)
            {
                blockers[site] = store.OwnOf(site);
            }
        }

        for (var year = 1; year <= horizon; year++)
        {
            future.Spread(year, sites, links);
            sites = GroupLinks();
            for (var policy = 0; policy < carried.Length; policy++)
            {
                Carry(sites, carried[policy], year == horizon ? 1 : Allowances[policy]);
            }

            foreach (var site in sites)
            {
                ends[site] = 0;
            }

            Nodes += sites.Length;
            effort.Spend(((8L + (11L * carried.Length)) * links.Count) + (map.Sites / 32) + 50);
        }

        return Sum(sites, point, slopes);
    }

    // A counting sort of the links by the site that they reach.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> GroupLinks()
    {
        if (sources.Length < links.Count)
        {
            sources = new int[2 * links.Count];
            offered = new int[2 * links.Count];
        }

        var to = links.To.AsSpan(0, links.Count);
        var from = links.From;
        var places = ends;
        var arrived = arrivals;
        foreach (var site in to)
        {
            places[site]++;
            arrived.Add(site);
        }

        var sites = arrived.Drain();
        var start = 0;
        foreach (var site in sites)
        {
            var count = places[site];
            places[site] = start;
            start += count;
        }

        for (var i = 0; i < to.Length; i++)
        {
            sources[places[to[i]]++] = from[i];
        }

        return sites;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Carry(ReadOnlySpan<int> sites, int[] blockers, float allowance)
    {
        var offers = offered.AsSpan(0, links.Count);
        for (var i = 0; i < offers.Length; i++)
        {
            offers[i] = blockers[sources[i]];
        }

        var start = 0;
        foreach (var site in sites)
        {
            var own = store.OwnOf(site);
            var limit = float.MinNative(1, store.WeightOf(own) * allowance);
            blockers[site] = store.Unite(offers[start..ends[site]], limit, own);
            start = ends[site];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum(ReadOnlySpan<int> targets, double[] point, double[] slopes)
    {
        var constant = 0.0;
        Attainable = 0;
        Scale?.Seen.AsSpan().Clear();
        foreach (var site in targets)
        {
            var lightest = carried[0][site];
            foreach (var blockers in carried)
            {
                lightest = store.WeightOf(blockers[site]) < store.WeightOf(lightest) ? blockers[site] : lightest;
            }

            var weight = map.Weights[site] * (Scale?.Factors[map.SpeciesOf[site]] ?? 1);
            var share = lightest == store.Unblocked ? 1.0 : 0;
            var isAttainable = lightest == store.Unblocked;
            constant += share * weight;
            foreach (var lot in store.LotsOf(lightest))
            {
                slopes[lot] += weight;
                share += point[lot];
                isAttainable |= isAffordable[lot];
            }

            Attainable += isAttainable ? weight : 0;
            Scale?.Seen[map.SpeciesOf[site]] += share * map.Weights[site];
        }

        return constant;
    }
}

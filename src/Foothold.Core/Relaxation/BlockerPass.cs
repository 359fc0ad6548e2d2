using System.Runtime.CompilerServices;
using Foothold.Core.Problems;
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

    // The sites that the last pass reached at the horizon, each with its lightest blocker.
    private readonly List<(int Site, int Blocker)> targets = [];

    /// <param name="isQuick">Runs one policy alone, in under half the time.</param>
    public BlockerPass(Problem problem, bool isQuick, Effort effort)
    {
        var market = problem.Market;
        map = problem.Map;
        horizon = problem.Futures.Horizon;
        this.effort = effort;
        store = new BlockerStore(map, market.LargestGroup);
        Values = new double[map.Measures];
        Attainable = new double[map.Measures];
        arrivals = new SiteSet(map.Sites);
        ends = new int[map.Sites];
        isAffordable = Array.ConvertAll(market.Everything, market.Affords);
        carried = [.. Allowances.Take(isQuick ? 1 : Allowances.Length).Select(_ => new int[map.Sites])];
    }

    /// <summary>By measure: the last pass's cut, at its point.</summary>
    public double[] Values { get; }

    /// <summary>How many pairs of site and year the last pass reached.</summary>
    public long Nodes { get; private set; }

    /// <summary>By measure: what its future would give if every lot were bought that is affordable by itself.</summary>
    public double[] Attainable { get; }

    /// <param name="point">By lot, from 0 to 1: where the cut should be tight.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double[] point, IFuture future)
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

        ChooseBlockers(sites, point);
    }

    /// <summary>No plan is worth more in the last pass's future than the constant and its lots' slopes.</summary>
    /// <param name="factors">By measure: what its values are multiplied by.</param>
    /// <param name="slopes">By lot: gains the slopes.</param>
    /// <returns>The constant.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddCut(double[] factors, double[] slopes)
    {
        var constant = 0.0;
        foreach (var (site, blocker) in targets)
        {
            var weight = map.Weights[site] * factors[map.MeasureOf[site]];
            constant += blocker == store.Unblocked ? weight : 0;
            foreach (var lot in store.LotsOf(blocker))
            {
                slopes[lot] += weight;
            }
        }

        return constant;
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
    private void ChooseBlockers(ReadOnlySpan<int> sites, double[] point)
    {
        targets.Clear();
        Array.Clear(Values);
        Array.Clear(Attainable);
        foreach (var site in sites)
        {
            var lightest = carried[0][site];
            foreach (var blockers in carried)
            {
                lightest = store.WeightOf(blockers[site]) < store.WeightOf(lightest) ? blockers[site] : lightest;
            }

            var isAttainable = lightest == store.Unblocked;
            var share = isAttainable ? 1.0 : 0;
            foreach (var lot in store.LotsOf(lightest))
            {
                share += point[lot];
                isAttainable |= isAffordable[lot];
            }

            targets.Add((site, lightest));
            Values[map.MeasureOf[site]] += share * map.Weights[site];
            Attainable[map.MeasureOf[site]] += isAttainable ? map.Weights[site] : 0;
        }
    }
}

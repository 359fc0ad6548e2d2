using System.Numerics;
using System.Runtime.CompilerServices;

namespace Foothold.Core.Simulation;

/// <summary>Follows up to 64 plans through the same future at once, with a bit for each. For one thread.</summary>
internal sealed class ScoringPass
{
    public const int MostPlans = 64;

    private readonly SiteMap map;
    private readonly int horizon;
    private readonly Effort effort;
    private readonly LiveLinks links = new();
    private readonly SiteSet arrivals;
    private readonly int[] occupied;
    private readonly ulong[] boughtIn;
    private readonly ulong[] occupiedIn;
    private readonly ulong[] reachedIn;

    public ScoringPass(PlanSpace space, IReadOnlyList<int[]> plans, Effort effort)
    {
        map = space.Map;
        horizon = space.Horizon;
        this.effort = effort;
        arrivals = new SiteSet(map.Sites);
        occupied = new int[map.Sites + 1];
        boughtIn = new ulong[map.Lots + 1];
        occupiedIn = new ulong[map.Sites];
        reachedIn = new ulong[map.Sites];
        Load([], plans);
    }

    /// <summary>
    /// Replaces the plans by a plan after each of some changes. A change lists the lots that go in or out.
    /// </summary>
    public void Load(int[] plan, IReadOnlyList<int[]> changes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(changes.Count, MostPlans);
        var all = changes.Count == MostPlans ? ulong.MaxValue : (1UL << changes.Count) - 1;
        Array.Clear(boughtIn);
        boughtIn[map.Free] = all;
        foreach (var lot in plan)
        {
            boughtIn[lot] = all;
        }

        for (var lane = 0; lane < changes.Count; lane++)
        {
            foreach (var lot in changes[lane])
            {
                boughtIn[lot] ^= 1UL << lane;
            }
        }
    }

    /// <param name="values">Receives each plan's value.</param>
    /// <param name="stride">
    /// If not 0, each species has values of its own, this many places after the one before.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(IFuture future, Span<double> values, int stride = 0)
    {
        foreach (var site in map.Occupied)
        {
            arrivals.Add(site);
            reachedIn[site] = ulong.MaxValue;
        }

        var count = Settle();
        for (var year = 1; year <= horizon; year++)
        {
            future.Spread(year, occupied.AsSpan(0, count), links);
            var from = links.From;
            var to = links.To;
            var now = occupiedIn;
            var next = reachedIn;
            var arrived = arrivals;
            for (var i = 0; i < links.Count; i++)
            {
                next[to[i]] |= now[from[i]];
                arrived.Add(to[i]);
            }

            effort.Spend((10L * links.Count) + (map.Sites / 32) + 50);
            count = Settle();
        }

        values.Clear();
        foreach (var site in occupied.AsSpan(0, count))
        {
            var first = stride * map.SpeciesOf[site];
            for (var lanes = occupiedIn[site]; lanes != 0; lanes &= lanes - 1)
            {
                values[first + BitOperations.TrailingZeroCount(lanes)] += map.Weights[site];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Settle()
    {
        var count = 0;
        foreach (var site in arrivals.Drain())
        {
            var lot = map.SoleLots[site];
            occupiedIn[site] = reachedIn[site] & (lot == SiteMap.Several ? AnyBoughtIn(site) : boughtIn[lot]);
            reachedIn[site] = 0;
            occupied[count] = site;
            count += occupiedIn[site] == 0 ? 0 : 1;
        }

        return count;
    }

    private ulong AnyBoughtIn(int site)
    {
        ulong lanes = 0;
        foreach (var lot in map.LotsOf(site))
        {
            lanes |= boughtIn[lot];
        }

        return lanes;
    }
}

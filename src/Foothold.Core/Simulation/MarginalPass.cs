using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Foothold.Core.Objectives;

namespace Foothold.Core.Simulation;

/// <summary>Follows one plan through one future, and finds what each lot would add or cost. For one thread.</summary>
/// <remarks>
/// An occupied site carries the bought lots that it cannot do without: its own, and those that all its occupied
/// sources carry. An empty site carries the unbought lots of which any one would fill it. Counting these sets at the
/// horizon gives the marginal values.
/// <para>
/// A set is one vector. Each lot has a slot in it, and a tag that tells it from the other lots of that slot; 0 is no
/// lot. So intersection and union take an instruction or two. Of two lots that meet in a slot one is forgotten: a
/// marginal value is never too high, and is exact for up to <see cref="Slots"/> lots. Neighbours get different slots.
/// </para>
/// </remarks>
internal sealed class MarginalPass
{
    public const int Slots = 32;

    private readonly SiteMap map;
    private readonly int horizon;
    private readonly Linearisation linearisation;
    private readonly double[] seen;
    private readonly Effort effort;
    private readonly LiveLinks links = new();
    private readonly SiteSet arrivals;

    // By lot: tag * Slots + slot, and 0 for SiteMap.Free. The other array undoes that.
    private readonly int[] keyOf;
    private readonly int[] lotOf;

    // By lot: the plan, which always holds SiteMap.Free.
    private readonly bool[] isBought;

    // By site: all ones once an occupied source has reached it this year.
    private readonly short[] isReached;
    private readonly int[] occupied;
    private readonly int[] empty;
    private Vector512<ushort>[] sets;
    private Vector512<ushort>[] nextSets;
    private int occupiedCount;
    private int emptyCount;

    public MarginalPass(SiteMap map, int horizon, Linearisation linearisation, Effort effort)
    {
        this.map = map;
        this.horizon = horizon;
        this.linearisation = linearisation;
        seen = new double[map.Measures];
        this.effort = effort;
        arrivals = new SiteSet(map.Sites);
        keyOf = new int[map.Lots + 1];
        lotOf = new int[map.Lots + (2 * Slots)];
        isBought = new bool[map.Lots + 1];
        isBought[map.Free] = true;
        isReached = new short[map.Sites];
        occupied = new int[map.Sites + 1];
        empty = new int[map.Sites + 1];
        sets = new Vector512<ushort>[map.Sites];
        nextSets = new Vector512<ushort>[map.Sites];
        DealSlots(0);
    }

    /// <summary>By lot, if set: gains the weighted years that the species would live on it, were it bought.</summary>
    public double[]? Tenancy { get; set; }

    /// <summary>
    /// Changes which lots share a slot, and which of them is kept, so that no lot is always forgotten.
    /// </summary>
    public void DealSlots(ulong seed)
    {
        var random = new SplitMix(seed);
        int[] tags = [.. Enumerable.Range(1, (map.Lots + Slots - 1) / Slots)];
        random.Shuffle<int>(tags);
        for (var block = 0; block < tags.Length; block++)
        {
            var turn = random.NextBelow(Slots);
            for (var place = block * Slots; place < Math.Min(map.Lots, (block + 1) * Slots); place++)
            {
                var lot = map.LotsInOrder[place];
                keyOf[lot] = (tags[block] * Slots) + ((place + turn) % Slots);
                lotOf[keyOf[lot]] = lot;
            }
        }
    }

    /// <param name="bought">By lot.</param>
    /// <param name="marginals">By lot: gains the linearised value with that lot less that without it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(bool[] bought, IFuture future, double[] marginals)
    {
        bought.CopyTo(isBought, 0);
        foreach (var site in map.Occupied)
        {
            arrivals.Add(site);
            isReached[site] = -1;
            nextSets[site] = Vector512<ushort>.Zero;
        }

        Settle();
        for (var year = 1; year <= horizon; year++)
        {
            future.Spread(year, empty.AsSpan(0, emptyCount), links);
            Unite();
            future.Spread(year, occupied.AsSpan(0, occupiedCount), links);
            Intersect();
            Settle();
        }

        Array.Clear(seen);
        foreach (var site in occupied.AsSpan(0, occupiedCount))
        {
            seen[map.MeasureOf[site]] += map.Weights[site];
        }

        var factors = linearisation.FactorsFor(seen);
        Count(empty.AsSpan(0, emptyCount), factors, marginals);
        Count(occupied.AsSpan(0, occupiedCount), factors, marginals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ushort> SlotOf(int key) =>
        Vector512.Equals(Vector512<ushort>.Indices, Vector512.Create((ushort)(key & (Slots - 1))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ushort> Only(int key) => SlotOf(key) & Vector512.Create((ushort)((uint)key / Slots));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unite()
    {
        var from = links.From;
        var to = links.To;
        var now = sets;
        var next = nextSets;
        var arrived = arrivals;
        for (var i = 0; i < links.Count; i++)
        {
            next[to[i]] = Vector512.Max(next[to[i]], now[from[i]]);
            arrived.Add(to[i]);
        }

        effort.Spend(10L * links.Count);
    }

    // The first occupied source replaces whatever empty ones have left.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Intersect()
    {
        var from = links.From;
        var to = links.To;
        var now = sets;
        var next = nextSets;
        var arrived = arrivals;
        var reached = isReached;
        for (var i = 0; i < links.Count; i++)
        {
            var site = to[i];
            var carried = now[from[i]];
            var isFirst = Vector512.Create((ushort)~reached[site]);
            next[site] = carried & (isFirst | Vector512.Equals(carried, next[site]));
            reached[site] = -1;
            arrived.Add(site);
        }

        effort.Spend(10L * links.Count);
    }

    // Ends a year: applies each site's own lot, and sorts the sites into occupied, empty and forgotten.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle()
    {
        var now = sets;
        var next = nextSets;
        var soleLots = map.SoleLots;
        var full = 0;
        var fillable = 0;
        var sites = arrivals.Drain();
        foreach (var site in sites)
        {
            var lot = soleLots[site];
            var (own, isProtected) = lot == SiteMap.Several ? Alternatives(site) : (Only(keyOf[lot]), isBought[lot]);
            var reached = Vector512.Create((ushort)isReached[site]);
            var open = Vector512.Create((ushort)-Unsafe.BitCast<bool, byte>(isProtected));
            var carried = next[site];

            // Protected: an occupied site needs its own lot too. Unprotected: only its own lot can fill it.
            var replaced = reached & ~Vector512.Equals(own, Vector512<ushort>.Zero);
            var ifOpen = Vector512.ConditionalSelect(replaced, own, carried);
            var ifShut = own & (reached | Vector512.Equals(own, carried));
            var set = Vector512.ConditionalSelect(open, ifOpen, ifShut);
            now[site] = set;
            next[site] = Vector512<ushort>.Zero;

            var isOccupied = isReached[site] & Unsafe.BitCast<bool, byte>(isProtected);
            isReached[site] = 0;
            occupied[full] = site;
            full += isOccupied;
            empty[fillable] = site;
            fillable += (set == Vector512<ushort>.Zero ? 0 : 1) & ~isOccupied;
        }

        occupiedCount = full;
        emptyCount = fillable;
        effort.Spend((8L * sites.Length) + (map.Sites / 32) + 50);
        if (Tenancy is { } tenancy)
        {
            CountTenancy(tenancy);
        }
    }

    // For a site with several lots: the one that it depends on, or all that would protect it.
    private (Vector512<ushort> Own, bool IsProtected) Alternatives(int site)
    {
        var all = Vector512<ushort>.Zero;
        var held = Vector512<ushort>.Zero;
        var count = 0;
        foreach (var lot in map.LotsOf(site))
        {
            all = Vector512.Max(all, Only(keyOf[lot]));
            if (isBought[lot])
            {
                held = ++count == 1 ? Only(keyOf[lot]) : Vector512<ushort>.Zero;
            }
        }

        return count == 0 ? (all, false) : (held, true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountTenancy(double[] tenancy)
    {
        foreach (var site in empty.AsSpan(0, emptyCount))
        {
            var lots = map.LotsOf(site);
            var isProtected = false;
            foreach (var lot in lots)
            {
                isProtected |= isBought[lot];
            }

            foreach (var lot in isProtected ? [] : lots)
            {
                tenancy[lot] += map.Weights[site];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<int> sites, double[] factors, double[] marginals)
    {
        foreach (var site in sites)
        {
            var set = sets[site];
            var weight = map.Weights[site] * factors[map.MeasureOf[site]];
            var filled = ~(uint)Vector512.Equals(set, Vector512<ushort>.Zero).ExtractMostSignificantBits();
            for (; filled != 0; filled &= filled - 1)
            {
                var slot = BitOperations.TrailingZeroCount(filled);
                marginals[lotOf[(set[slot] * Slots) + slot]] += weight;
            }
        }
    }
}

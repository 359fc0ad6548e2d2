using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Foothold.Core.Simulation;

/// <summary>
/// Follows many plans through the same future at once, with a bit, or lane, for each. For one thread.
/// </summary>
/// <remarks>
/// Sites are summed in order, so a plan's value does not depend on its company, even in the last digit.
/// </remarks>
internal sealed class ScoringPass
{
    /// <summary>So many plans cost no more than one.</summary>
    public const int WordLanes = 64;

    private readonly SiteMap map;
    private readonly int horizon;
    private readonly Effort effort;
    private readonly LiveLinks links = new();
    private readonly SiteSet arrivals;
    private readonly int[] occupied;
    private readonly int words;

    // For each lot or site, `words` words of lanes.
    private readonly ulong[] boughtIn;
    private readonly ulong[] protectedIn;
    private readonly ulong[] occupiedIn;
    private readonly ulong[] reachedIn;
    private int occupiedCount;

    /// <param name="plans">They set how many lanes there are, which is a word at least.</param>
    public ScoringPass(SiteMap map, int horizon, IReadOnlyList<int[]> plans, Effort effort)
    {
        this.map = map;
        this.horizon = horizon;
        this.effort = effort;
        var vectorLanes = WordLanes * Vector<ulong>.Count;
        words = plans.Count <= WordLanes ? 1 : (plans.Count + vectorLanes - 1) / vectorLanes * Vector<ulong>.Count;
        arrivals = new SiteSet(map.Sites);
        occupied = new int[map.Sites + 1];
        boughtIn = new ulong[map.Lots * words];
        protectedIn = new ulong[map.Sites * words];
        occupiedIn = new ulong[map.Sites * words];
        reachedIn = new ulong[map.Sites * words];
        Load([], plans);
    }

    /// <summary>The sites that are occupied in any lane, in the year that it has come to.</summary>
    public ReadOnlySpan<int> Occupied => occupied.AsSpan(0, occupiedCount);

    /// <summary>Of the first word, the lanes in which one of <see cref="Occupied"/> is.</summary>
    public ulong LanesOf(int site) => occupiedIn[site * words];

    /// <summary>Keeps a site empty in these lanes of the first word.</summary>
    public void Shut(int site, ulong lanes) => protectedIn[site * words] &= ~lanes;

    /// <summary>
    /// Replaces the plans by a plan after each of some changes. A change lists the lots that go in or out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int[] plan, IReadOnlyList<int[]> changes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(changes.Count, words * WordLanes);
        Array.Clear(boughtIn);
        Array.ForEach(plan, lot => boughtIn.AsSpan(lot * words, words).Fill(ulong.MaxValue));
        for (var lane = 0; lane < changes.Count; lane++)
        {
            foreach (var lot in changes[lane])
            {
                boughtIn[(lot * words) + (lane / WordLanes)] ^= 1UL << lane;
            }
        }

        for (var at = 0; at < protectedIn.Length; at++)
        {
            var (site, word) = Math.DivRem(at, words);
            var lanes = map.SoleLots[site] == map.Free ? ulong.MaxValue : 0;
            foreach (var lot in map.LotsOf(site))
            {
                lanes |= boughtIn[(lot * words) + word];
            }

            protectedIn[at] = lanes & FirstLanes(changes.Count, word);
        }
    }

    /// <summary>Goes from year 0 to the horizon, and weighs the lanes there.</summary>
    /// <param name="values">As for <see cref="Weigh"/>.</param>
    public void Run(IFuture future, Span<double> values)
    {
        Restart();
        for (var year = 1; year <= horizon; year++)
        {
            Advance(future, year);
        }

        Weigh(map, values);
    }

    /// <summary>Returns to year 0.</summary>
    public void Restart()
    {
        foreach (var site in map.Occupied)
        {
            arrivals.Add(site);
            reachedIn.AsSpan(site * words, words).Fill(ulong.MaxValue);
        }

        Settle();
    }

    /// <summary>Moves from <c>year - 1</c> to <paramref name="year"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(IFuture future, int year)
    {
        future.Spread(year, Occupied, links);
        var from = links.From;
        var to = links.To;
        var now = occupiedIn;
        var next = reachedIn;
        var arrived = arrivals;

        // One word is the usual case, and worth a loop of its own.
        var narrow = words == 1 ? links.Count : 0;
        for (var i = 0; i < narrow; i++)
        {
            next[to[i]] |= now[from[i]];
            arrived.Add(to[i]);
        }

        for (var i = narrow; i < links.Count; i++)
        {
            var source = MemoryMarshal.Cast<ulong, Vector<ulong>>(now.AsSpan(from[i] * words, words));
            var target = MemoryMarshal.Cast<ulong, Vector<ulong>>(next.AsSpan(to[i] * words, words));
            for (var part = 0; part < source.Length; part++)
            {
                target[part] |= source[part];
            }

            arrived.Add(to[i]);
        }

        effort.Spend((10L * links.Count) + (map.Sites / 32) + 50);
        Settle();
    }

    /// <param name="counted">These sites, as some objective counts them.</param>
    /// <param name="values">By lane and then measure, for as many lanes as it has room for.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(SiteMap counted, Span<double> values)
    {
        values.Clear();
        var measures = counted.Measures;
        for (var word = 0; word * WordLanes * measures < values.Length; word++)
        {
            var wanted = FirstLanes(values.Length / measures, word);
            foreach (var site in Occupied)
            {
                var first = (word * WordLanes * measures) + counted.MeasureOf[site];
                for (var lanes = occupiedIn[(site * words) + word] & wanted; lanes != 0; lanes &= lanes - 1)
                {
                    values[first + (measures * BitOperations.TrailingZeroCount(lanes))] += counted.Weights[site];
                }
            }
        }
    }

    private static ulong FirstLanes(int lanes, int word) =>
        lanes - (word * WordLanes) is var left and < WordLanes ? (1UL << Math.Max(0, left)) - 1 : ulong.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle()
    {
        var count = 0;
        foreach (var site in arrivals.Drain())
        {
            ulong lanes = 0;
            for (var at = site * words; at < (site + 1) * words; at++)
            {
                lanes |= occupiedIn[at] = reachedIn[at] & protectedIn[at];
                reachedIn[at] = 0;
            }

            occupied[count] = site;
            count += lanes == 0 ? 0 : 1;
        }

        occupiedCount = count;
    }
}

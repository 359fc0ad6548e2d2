using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Validation;

/// <summary>
/// Follows many plans through the same future at once, with one bit, or lane, for each. For one thread.
/// </summary>
/// <remarks>
/// Patches are visited in index order, so a plan's outcome does not depend on its company, even in the last digit.
/// </remarks>
internal sealed class PlanSimulator
{
    private readonly IFutures futures;
    private readonly int words;
    private readonly int[] speciesOf;
    private readonly bool[] isOutside;
    private readonly double[] weights;
    private readonly int[] sources;
    private readonly int[] targets;

    // For each patch, `words` words of lanes.
    private readonly ulong[] protectedIn;
    private ulong[] occupiedIn;
    private ulong[] nextOccupiedIn;

    // One bit for each patch: whether it is occupied in any lane.
    private ulong[] active;
    private ulong[] nextActive;

    /// <param name="held">For each parcel, the lanes that buy it, in words of 64. Conserved parcels need none.</param>
    private PlanSimulator(Landscape landscape, IFutures futures, int lanes, ulong[] held)
    {
        var patches = landscape.Patches;
        speciesOf = [.. patches.Select(patch => patch.Species)];
        this.futures = futures;
        Lanes = lanes;
        words = WidthFor(lanes);
        isOutside = [.. patches.Select(patch => patch.IsOutside)];
        weights = [.. patches.Select(patch => patch.Weight)];
        sources = [.. Enumerable.Range(0, patches.Count).Where(patch => patches[patch].Occupied)];
        targets = new int[patches.Count];
        protectedIn = new ulong[patches.Count * words];
        occupiedIn = new ulong[protectedIn.Length];
        nextOccupiedIn = new ulong[protectedIn.Length];
        active = new ulong[WordsFor(patches.Count)];
        nextActive = new ulong[WordsFor(patches.Count)];
        for (var patch = 0; patch < patches.Count; patch++)
        {
            foreach (var parcel in patches[patch].Parcels)
            {
                var conserved = landscape.Parcels[parcel].Status == ParcelStatus.Conserved;
                for (var word = 0; word < words; word++)
                {
                    protectedIn[(patch * words) + word] |= conserved
                        ? FirstLanes(lanes, word)
                        : held[(parcel * words) + word];
                }
            }
        }
    }

    public int Lanes { get; }

    /// <summary>
    /// A lane for each plan, then one for each of <paramref name="toggles"/>: the first plan with that parcel added or
    /// taken out.
    /// </summary>
    public static PlanSimulator For(Landscape landscape, IFutures futures, IReadOnlyList<int[]> plans, int[] toggles)
    {
        var lanes = plans.Count + toggles.Length;
        var words = WidthFor(lanes);
        var held = new ulong[landscape.Parcels.Count * words];
        for (var lane = 0; lane < lanes; lane++)
        {
            var word = lane >> 6;
            var bit = 1UL << lane;
            foreach (var parcel in plans[lane < plans.Count ? lane : 0])
            {
                held[(parcel * words) + word] |= bit;
            }

            if (lane >= plans.Count)
            {
                held[(toggles[lane - plans.Count] * words) + word] ^= bit;
            }
        }

        return new PlanSimulator(landscape, futures, lanes, held);
    }

    /// <summary>
    /// Each plan's outcome on each sample, as [plan][sample]. On <paramref name="stop"/>, the samples finished so far,
    /// which are one at least.
    /// </summary>
    /// <param name="species">With more than one, each plan has a series for each of them in turn.</param>
    public static double[][] Score(
        Landscape landscape,
        IFutures futures,
        int horizon,
        IReadOnlyList<int[]> plans,
        int firstSample,
        int count,
        CancellationToken stop,
        int species = 1
    )
    {
        var simulator = For(landscape, futures, plans, []);
        var totals = new double[plans.Count * species];
        var outcomes = Array.ConvertAll(totals, _ => new double[count]);
        var done = 0;
        for (; done < count && (done == 0 || !stop.IsCancellationRequested); done++)
        {
            simulator.Run(firstSample + done, horizon, totals.AsSpan(0, plans.Count));
            if (species > 1)
            {
                simulator.WeighEach(simulator.weights, species, totals);
            }

            for (var plan = 0; plan < totals.Length; plan++)
            {
                outcomes[plan][done] = totals[plan];
            }
        }

        return Array.ConvertAll(outcomes, series => series[..done]);
    }

    /// <summary>From now on, no colonist from outside the map reaches these of the first 64 lanes.</summary>
    public void ShutOutside(ulong lanes)
    {
        foreach (var patch in sources.Where(patch => isOutside[patch]))
        {
            protectedIn[patch * words] &= ~lanes;
        }
    }

    /// <summary>Goes from year 0 to the horizon, and weighs every lane there.</summary>
    public void Run(int sample, int horizon, Span<double> totals)
    {
        Restart();
        for (var year = 1; year <= horizon; year++)
        {
            Advance(sample, year);
        }

        Weigh(totals);
    }

    /// <summary>Returns to year 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart()
    {
        for (var block = 0; block < active.Length; block++)
        {
            for (; active[block] != 0; active[block] &= active[block] - 1)
            {
                occupiedIn
                    .AsSpan(((block << 6) + BitOperations.TrailingZeroCount(active[block])) * words, words)
                    .Clear();
            }
        }

        foreach (var patch in sources)
        {
            for (var at = patch * words; at < (patch + 1) * words; at++)
            {
                occupiedIn[at] = protectedIn[at];
                active[patch >> 6] |= protectedIn[at] == 0 ? 0 : 1UL << patch;
            }
        }
    }

    /// <summary>Moves from <c>year - 1</c> to <paramref name="year"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int sample, int year)
    {
        var open = protectedIn;
        var next = nextOccupiedIn;
        var reached = nextActive;
        for (var block = 0; block < active.Length; block++)
        {
            for (var bits = active[block]; bits != 0; bits &= bits - 1)
            {
                var from = (block << 6) + BitOperations.TrailingZeroCount(bits);
                var live = targets.AsSpan(0, futures.Spread(sample, year, from, targets));
                if (words > 1)
                {
                    MoveWide(occupiedIn.AsSpan(from * words, words), live);
                    continue;
                }

                // One word is the usual case, and worth a loop of its own.
                var lanes = occupiedIn[from];
                occupiedIn[from] = 0;
                foreach (var to in live)
                {
                    var arriving = lanes & open[to];
                    next[to] |= arriving;
                    reached[to >> 6] |= (arriving == 0 ? 0UL : 1UL) << to;
                }
            }

            active[block] = 0;
        }

        (occupiedIn, nextOccupiedIn, active, nextActive) = (next, occupiedIn, reached, active);
    }

    /// <summary>
    /// Sums the weights of the occupied patches, in as many lanes as <paramref name="totals"/> has room for.
    /// </summary>
    /// <returns>Which of the first 64 lanes have an occupied patch, even one of no weight.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Weigh(Span<double> totals)
    {
        totals.Clear();
        ulong alive = 0;
        for (var word = 0; word < WordsFor(totals.Length); word++)
        {
            var wanted = FirstLanes(totals.Length, word);
            for (var block = 0; block < active.Length; block++)
            {
                for (var bits = active[block]; bits != 0; bits &= bits - 1)
                {
                    var patch = (block << 6) + BitOperations.TrailingZeroCount(bits);
                    alive |= isOutside[patch] ? 0 : occupiedIn[patch * words];
                    for (var lanes = occupiedIn[(patch * words) + word] & wanted; lanes != 0; lanes &= lanes - 1)
                    {
                        totals[(word << 6) + BitOperations.TrailingZeroCount(lanes)] += weights[patch];
                    }
                }
            }
        }

        return alive;
    }

    /// <summary>
    /// Adds one to the count of each of <paramref name="counted"/> that is occupied under the first plan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountOccupied(int[] counted, Span<int> counts)
    {
        for (var i = 0; i < counted.Length; i++)
        {
            counts[i] += (int)(occupiedIn[counted[i] * words] & 1);
        }
    }

    /// <summary>As <see cref="Weigh"/>, with a total for each lane and then species.</summary>
    /// <param name="own">By patch: the weights to sum.</param>
    /// <returns>By species, what <see cref="Weigh"/> returns.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong[] WeighEach(double[] own, int species, Span<double> totals)
    {
        totals.Clear();
        var alive = new ulong[species];
        var weighed = totals.Length / species;
        for (var block = 0; block < active.Length; block++)
        {
            for (var bits = active[block]; bits != 0; bits &= bits - 1)
            {
                var patch = (block << 6) + BitOperations.TrailingZeroCount(bits);
                alive[speciesOf[patch]] |= isOutside[patch] ? 0 : occupiedIn[patch * words];
                for (var word = 0; word < WordsFor(weighed); word++)
                {
                    var lanes = occupiedIn[(patch * words) + word] & FirstLanes(weighed, word);
                    for (; lanes != 0; lanes &= lanes - 1)
                    {
                        var lane = (word << 6) + BitOperations.TrailingZeroCount(lanes);
                        totals[(lane * species) + speciesOf[patch]] += own[patch];
                    }
                }
            }
        }

        return alive;
    }

    // Carries a patch's lanes along its live links, and empties them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveWide(Span<ulong> lanes, ReadOnlySpan<int> live)
    {
        var from = MemoryMarshal.Cast<ulong, Vector<ulong>>(lanes);
        foreach (var to in live)
        {
            var open = MemoryMarshal.Cast<ulong, Vector<ulong>>(protectedIn.AsSpan(to * words, words));
            var next = MemoryMarshal.Cast<ulong, Vector<ulong>>(nextOccupiedIn.AsSpan(to * words, words));
            var any = Vector<ulong>.Zero;
            for (var i = 0; i < from.Length; i++)
            {
                var arriving = from[i] & open[i];
                next[i] |= arriving;
                any |= arriving;
            }

            nextActive[to >> 6] |= (any == Vector<ulong>.Zero ? 0UL : 1UL) << to;
        }

        lanes.Clear();
    }

    // One word, or whole vectors.
    private static int WidthFor(int lanes) =>
        lanes <= 64 ? 1 : (WordsFor(lanes) + Vector<ulong>.Count - 1) / Vector<ulong>.Count * Vector<ulong>.Count;

    private static int WordsFor(int bits) => (bits + 63) >> 6;

    private static ulong FirstLanes(int lanes, int word) =>
        lanes - (word << 6) is var left and < 64 ? (1UL << Math.Max(0, left)) - 1 : ulong.MaxValue;
}

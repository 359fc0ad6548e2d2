using System.Runtime.CompilerServices;
using Foothold.Core.Simulation;

namespace Foothold.Core.Relaxation;

/// <summary>The blockers of one pass, by number, each with its weight: the sum of the point over its lots.</summary>
/// <remarks>
/// Blocker j below <see cref="Unblocked"/> is lot j alone. Next come the sites with several lots, and then the unions
/// made since <see cref="Restart"/>. Weights only steer the choice of blockers, so their rounding cannot spoil a cut.
/// </remarks>
internal sealed class BlockerStore
{
    // Larger blockers cost time and seldom tighten a cut. This and the next scale with the size of a group.
    private const int MostLots = 64;

    // What an unbought lot weighs, so that of two blockers the smaller is preferred.
    private const float Least = 0.003f;

    private readonly int mostLots;
    private readonly float least;
    private readonly int[] own;
    private readonly int lasting;

    // A lot is in the union under way if its mark is the latest.
    private readonly int[] marks;
    private int mark;

    private float[] weights;
    private int[] starts;
    private int[] members;
    private int count;

    public BlockerStore(SiteMap map, int groupSize)
    {
        mostLots = MostLots * groupSize;
        least = Least / groupSize;
        Unblocked = map.Free;
        own = [.. map.SoleLots];
        marks = new int[map.Lots];
        List<int> lots = [.. Enumerable.Range(0, map.Lots)];
        List<int> firsts = [.. lots, map.Lots, map.Lots];
        for (var site = 0; site < map.Sites; site++)
        {
            if (own[site] == SiteMap.Several)
            {
                own[site] = firsts.Count - 1;
                lots.AddRange(map.LotsOf(site));
                firsts.Add(lots.Count);
            }
        }

        lasting = firsts.Count - 1;
        members = [.. lots];
        starts = [.. firsts];
        weights = new float[starts.Length];
    }

    /// <summary>Stands for a site that nothing is known to block. It has no lots, and infinite weight.</summary>
    public int Unblocked { get; }

    public int OwnOf(int site) => own[site];

    public float WeightOf(int blocker) => weights[blocker];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> LotsOf(int blocker) => members.AsSpan(starts[blocker]..starts[blocker + 1]);

    /// <summary>Forgets the unions, and weighs the rest at a new point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(double[] point)
    {
        for (var lot = 0; lot < Unblocked; lot++)
        {
            weights[lot] = ((float)point[lot] * (1 - (2 * least))) + least;
        }

        weights[Unblocked] = float.PositiveInfinity;
        for (var blocker = Unblocked + 1; blocker < lasting; blocker++)
        {
            weights[blocker] = 0;
            foreach (var lot in LotsOf(blocker))
            {
                weights[blocker] += weights[lot];
            }
        }

        Array.Clear(marks);
        mark = 0;
        count = lasting;
    }

    /// <summary>The union of some blockers if it is lighter than <paramref name="limit"/> and not too large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Unite(ReadOnlySpan<int> blockers, float limit, int otherwise)
    {
        var heaviest = blockers[0];
        var differ = false;
        foreach (var other in blockers[1..])
        {
            differ |= other != heaviest;
            heaviest = weights[other] > weights[heaviest] ? other : heaviest;
        }

        if (weights[heaviest] >= limit)
        {
            return otherwise;
        }

        return differ ? Extend(heaviest, blockers, limit, otherwise) : heaviest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Extend(int heaviest, ReadOnlySpan<int> blockers, float limit, int otherwise)
    {
        var known = LotsOf(heaviest);
        var start = starts[count];
        Reserve(start + known.Length + mostLots + 1);
        var all = members;
        var marked = marks;
        var stamp = ++mark;
        var end = start;
        foreach (var lot in known)
        {
            marked[lot] = stamp;
            all[end++] = lot;
        }

        var weight = weights[heaviest];
        foreach (var other in blockers)
        {
            foreach (var lot in other == heaviest ? [] : LotsOf(other))
            {
                if (marked[lot] != stamp)
                {
                    marked[lot] = stamp;
                    all[end++] = lot;
                    weight += weights[lot];
                    if (weight >= limit || end - start > mostLots)
                    {
                        return otherwise;
                    }
                }
            }
        }

        if (end - start == known.Length)
        {
            return heaviest;
        }

        weights[count] = weight;
        starts[count + 1] = end;
        return count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int memberCount)
    {
        if (memberCount > members.Length)
        {
            Array.Resize(ref members, 2 * memberCount);
        }

        if (count + 2 > starts.Length)
        {
            Array.Resize(ref starts, 2 * (count + 2));
            Array.Resize(ref weights, starts.Length);
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Foothold.Core.Cascades;
using Foothold.Core.Search;

namespace Foothold.Core.Cuts;

/// <summary>
/// Makes parcel cuts. A target with blocker S is reached to the extent of at most min(1, Σ y over S); a cut sums
/// the side of that minimum that binds at a point, over a group: all samples' targets on one lot. So the
/// relaxation does not grow with the number of samples.
/// </summary>
/// <remarks>
/// Call <see cref="Aim"/> first. After it, a target whose extent is below 1 has the blocker of that weight as the
/// latest in its pool. Any blocker gives a valid cut, so a poor choice, or a search that was stopped, only weakens it.
/// </remarks>
internal sealed class Separator
{
    private const double Tolerance = 1e-9;
    private readonly SampleObjective objective;
    private readonly IReadOnlyList<BlockerPool> pools;
    private readonly Effort effort;
    private readonly CircuitIndex[] indexes;
    private readonly BlockerFinder finder;
    private readonly Member[][] groups;

    // By sample and target: the weight of the lightest known blocker at the last point.
    private readonly double[][] extents;

    // By step of the sample in hand: the most that one way to it carries, where a way carries the least y along it.
    private readonly double[] widths;

    // By lot: the coefficients of the cut being made. All 0 between calls.
    private readonly double[] sums;

    public Separator(SampleObjective objective, IReadOnlyList<BlockerPool> pools, Effort effort)
    {
        this.objective = objective;
        this.pools = pools;
        this.effort = effort;
        var samples = objective.Samples;
        var lots = objective.Market.Lots;
        indexes = [.. samples.Select(sample => new CircuitIndex(sample, lots))];
        widths = new double[samples.Max(sample => sample.Steps.Length)];
        finder = new BlockerFinder(lots, widths.Length, effort);
        extents = [.. samples.Select(sample => new double[sample.Targets.Length])];
        sums = new double[lots];

        var count = samples.Sum(sample => sample.Targets.Length);
        Unit = count == 0 ? 1 : samples.Sum(sample => sample.Targets.Sum(target => target.Weight)) / count;
        var byHome = new SortedDictionary<(int Sum, int Home), List<Member>>();
        for (var sample = 0; sample < samples.Count; sample++)
        {
            for (var i = 0; i < samples[sample].Targets.Length; i++)
            {
                var target = samples[sample].Targets[i];
                var key = (objective.SumOf?[sample] ?? 0, target.Home);
                byHome.TryAdd(key, []);
                byHome[key].Add(new Member(sample, i, target.Weight / Unit));
            }
        }

        SumOf = [.. byHome.Keys.Select(key => key.Sum)];
        groups = [.. byHome.Values.Select(members => members.ToArray())];
        FirstRows =
        [
            .. groups.Select(
                (members, group) =>
                    new Cut(group, members.Sum(member => member.Weight), [], [], new int[members.Length][])
            ),
        ];
    }

    /// <summary>
    /// The mean weight of a target. Cuts count in this unit, so that tolerances suit any scale of weights.
    /// </summary>
    public double Unit { get; }

    /// <summary>By group. See <see cref="SampleObjective.SumOf"/>.</summary>
    public int[] SumOf { get; }

    /// <summary>For each group, the cut that counts every target in full.</summary>
    public IReadOnlyList<Cut> FirstRows { get; }

    /// <summary>
    /// Chooses each target's lightest blocker at a point, from the pools and, given an order of lots, from the
    /// cascades.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Aim(double[] point, int[]? order)
    {
        for (var sample = 0; sample < extents.Length; sample++)
        {
            var pool = pools[sample];
            var extent = extents[sample];
            for (var target = 0; target < extent.Length; target++)
            {
                extent[target] = pool.Lightest(target, point);
            }

            effort.Spend(80L * extent.Length);
            if (order is not null && !effort.Stopped)
            {
                Discover(sample, point, order);
            }
        }
    }

    /// <summary>What the chosen blockers allow a group at the point that they were chosen for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WorthOf(int group)
    {
        var worth = 0.0;
        foreach (var member in groups[group])
        {
            worth += member.Weight * extents[member.Sample][member.Target];
        }

        return worth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cut CutFor(int group)
    {
        var members = groups[group];
        var blockers = new int[]?[members.Length];
        var constant = 0.0;
        for (var i = 0; i < members.Length; i++)
        {
            var (sample, target, weight) = members[i];
            if (extents[sample][target] < 1 - Tolerance && pools[sample].Latest(target) is { } blocker)
            {
                blockers[i] = blocker;
                foreach (var lot in blocker)
                {
                    sums[lot] += weight;
                }
            }
            else
            {
                constant += weight;
            }
        }

        var lots = new List<int>();
        var coefficients = new List<double>();
        for (var lot = 0; lot < sums.Length; lot++)
        {
            if (sums[lot] > 0)
            {
                lots.Add(lot);
                coefficients.Add(sums[lot]);
                sums[lot] = 0;
            }
        }

        effort.Spend((30L * members.Length) + sums.Length + (20L * lots.Count));
        return new Cut(group, constant, [.. lots], [.. coefficients], blockers);
    }

    /// <summary>Splits a weighted sum of cuts by sample: each sample's slopes in y, in units of value.</summary>
    public double[][] SlopesBySample(IEnumerable<(Cut Cut, double Weight)> weights)
    {
        var slopes = Array.ConvertAll(extents, _ => new double[sums.Length]);
        foreach (var (cut, weight) in weights.Where(row => row.Cut.Group != Cut.Limit))
        {
            foreach (var (member, blocker) in groups[cut.Group].Zip(cut.Blockers))
            {
                foreach (var lot in blocker ?? [])
                {
                    slopes[member.Sample][lot] += weight * member.Weight * Unit;
                }
            }
        }

        return slopes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Discover(int sample, double[] point, int[] order)
    {
        var circuit = objective.Samples[sample];
        var extent = extents[sample];
        FindWidths(circuit.Steps, point);

        // Every blocker holds a lot from the widest way to its target, so none can be lighter than that way is wide.
        var targets = new List<int>();
        var steps = new List<int>();
        for (var target = 0; target < extent.Length; target++)
        {
            if (extent[target] > widths[circuit.Targets[target].Step] + Tolerance)
            {
                targets.Add(target);
                steps.Add(circuit.Targets[target].Step);
            }
        }

        for (var first = 0; first < targets.Count; first += Lanes.Count)
        {
            var found = finder.Find(
                indexes[sample],
                CollectionsMarshal.AsSpan(steps).Slice(first, Math.Min(Lanes.Count, steps.Count - first)),
                order
            );
            for (var lane = 0; lane < found.Length; lane++)
            {
                var target = targets[first + lane];
                var weight = 0.0;
                foreach (var lot in found[lane])
                {
                    weight += point[lot];
                }

                if (weight < extent[target] - Tolerance)
                {
                    extent[target] = weight;
                    pools[sample].Add(target, [.. found[lane]]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindWidths(Circuit.Step[] steps, double[] point)
    {
        widths[0] = 1;
        for (var i = 1; i < steps.Length; i++)
        {
            widths[i] = double.MinNative(
                point[steps[i].Gate],
                double.MaxNative(widths[steps[i].Left], widths[steps[i].Right])
            );
        }

        effort.Spend(2L * steps.Length);
    }

    private readonly record struct Member(int Sample, int Target, double Weight);
}

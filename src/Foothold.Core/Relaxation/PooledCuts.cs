using Foothold.Core.Validation;

namespace Foothold.Core.Relaxation;

/// <summary>The relaxation as the fan-ins have pooled it so far.</summary>
/// <param name="Point">The mean of the tasks' copies.</param>
/// <param name="Cut">A weighted mean of all cuts, in which the later, tighter ones count for more.</param>
internal sealed record PooledCuts(RelaxedPoint Point, LinearCut Cut)
{
    // With more clusters than this, each is large enough to be like the whole, and needs no multipliers.
    private const int MostPricedClusters = 8;

    // Whole steps overshoot, as the slopes themselves move with the copies.
    private const float MultiplierStep = 0.25f;

    /// <summary>
    /// By cluster of fixed samples and by lot: what the cluster pays for that lot, so that its copy stays near the
    /// others. Their weighted sum is zero, as in (13) of Kumar, Wu and Zilberstein (2012).
    /// </summary>
    public float[][]? Multipliers { get; init; }

    public long Cuts { get; init; }

    /// <summary>The sums, over the cuts, of their weights and of the squares of those.</summary>
    public double Weight { get; init; }

    public double SquaredWeight { get; init; }

    /// <summary>Of the last iteration's cuts, at their own points.</summary>
    public Moments Values { get; init; } = Moments.None;

    /// <summary>See <see cref="CutBatch.Nodes"/>.</summary>
    public long Nodes { get; init; }

    /// <summary>See <see cref="CutBatch.Work"/>.</summary>
    public long Work { get; init; }

    /// <summary>How many equally weighted cuts would make as precise a mean.</summary>
    public double EffectiveCuts => Weight == 0 ? 0 : Weight * Weight / SquaredWeight;

    /// <summary>The fan-in: averages the copies and the cuts, and updates the multipliers.</summary>
    /// <param name="clusterSizes">For fixed samples, how many each batch stands for. Null for fresh futures.</param>
    public PooledCuts With(IReadOnlyList<CutBatch> batches, IReadOnlyList<int>? clusterSizes)
    {
        var values = Moments.Of(batches.Select(batch => batch.Values));
        var sizes = clusterSizes ?? [.. batches.Select(batch => batch.Values.Count)];
        var latest = LinearCut.Mean([.. batches.Zip(sizes, (batch, size) => (batch.Cut, (double)size))]);
        var cuts = Cuts + values.Count;
        var each = Math.Pow(cuts, 1.5);
        var isPriced = clusterSizes is { Count: > 1 and <= MostPricedClusters };
        return new PooledCuts(
            RelaxedPoint.Mean([.. batches.Select(batch => batch.Point)]),
            LinearCut.Mean([(Cut, Weight), (latest, each * values.Count)])
        )
        {
            Multipliers = isPriced ? [.. batches.Select((batch, cluster) => Moved(cluster, batch.Cut, latest))] : null,
            Cuts = cuts,
            Weight = Weight + (each * values.Count),
            SquaredWeight = SquaredWeight + (each * each * values.Count),
            Values = values,
            Nodes = batches.Max(batch => batch.Nodes),
            Work = (long)batches.Average(batch => batch.Work),
        };
    }

    // Update (18), in terms of slopes: a cluster comes to pay for a lot what it likes it more than the others do.
    private float[] Moved(int cluster, LinearCut own, LinearCut common)
    {
        float[] moved = [.. Multipliers?[cluster] ?? new float[own.Slopes.Length]];
        for (var lot = 0; lot < moved.Length; lot++)
        {
            moved[lot] += MultiplierStep * (own.Slopes[lot] - common.Slopes[lot] - moved[lot]);
        }

        return moved;
    }
}

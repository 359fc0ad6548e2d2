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

    // Fewer cuts than this say too little of their spread.
    private const int FewestCuts = 8;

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

    /// <summary>Of all cuts so far. See <see cref="BlockerPass.Attainable"/>.</summary>
    public Moments Attainable { get; init; } = Moments.None;

    /// <summary>See <see cref="CutBatch.Factors"/>. They are weighted as the cuts are.</summary>
    public double[]? Factors { get; init; }

    /// <summary>See <see cref="CutBatch.Nodes"/>.</summary>
    public long Nodes { get; init; }

    /// <summary>See <see cref="CutBatch.Work"/>.</summary>
    public long Work { get; init; }

    /// <summary>How many equally weighted cuts would make as precise a mean.</summary>
    public double EffectiveCuts => Weight == 0 ? 0 : Weight * Weight / SquaredWeight;

    /// <summary>
    /// On fresh futures: an upper limit on the expected value of any plan. The cut bounds every plan's mean on its own
    /// futures, and the best plan's mean differs from its expectation by chance alone.
    /// </summary>
    /// <remarks>
    /// Which plan that is, and so its spread, is not known. It is taken as the greatest of three: the best known
    /// plan's, the relaxation's, and that of buying everything, which shows any prize that only a rival would reach.
    /// </remarks>
    /// <param name="bound">The cut's maximum.</param>
    /// <param name="highest">See <see cref="HighestValue"/>.</param>
    /// <param name="variance">Of the best known plan.</param>
    public double UpperLimit(double bound, double highest, double variance, RiskShare risk)
    {
        if (EffectiveCuts < FewestCuts || bound >= highest)
        {
            return highest;
        }

        // No values between 0 and the highest can vary more than this (Bhatia and Davis 2000).
        var widest = bound * (highest - bound);
        variance = Math.Min(widest, Math.Max(variance, Math.Max(Values.Variance, Attainable.Variance)));
        var count = (int)Math.Min(int.MaxValue, EffectiveCuts);
        return risk.UpperLimit(new Moments(count, bound, variance * (count - 1)), highest);
    }

    /// <summary>The fan-in: averages the copies and the cuts, and updates the multipliers.</summary>
    /// <param name="clusterSizes">For fixed samples, how many each batch stands for. Null for fresh futures.</param>
    public PooledCuts With(IReadOnlyList<CutBatch> batches, IReadOnlyList<int>? clusterSizes)
    {
        var values = Moments.Of(batches.Select(batch => batch.Values));
        var sizes = clusterSizes ?? [.. batches.Select(batch => batch.Values.Count)];
        var latest = LinearCut.Mean([.. batches.Zip(sizes, (batch, size) => (batch.Cut, (double)size))]);
        var cuts = Cuts + values.Count;
        var each = Math.Pow(cuts, 1.5);
        var share = each * values.Count / (Weight + (each * values.Count));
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
            Attainable = Attainable.With(Moments.Of(batches.Select(batch => batch.Attainable))),
            Factors = PooledFactors(batches, share),
            Nodes = batches.Max(batch => batch.Nodes),
            Work = (long)batches.Average(batch => batch.Work),
        };
    }

    private double[]? PooledFactors(IReadOnlyList<CutBatch> batches, double share)
    {
        var cuts = batches.Sum(batch => batch.Values.Count);
        double Latest(int species) => batches.Sum(batch => batch.Values.Count * (batch.Factors?[species] ?? 1)) / cuts;
        double Pooled(int species) => double.Lerp(Factors?[species] ?? Latest(species), Latest(species), share);
        return batches[0].Factors?.Select((_, species) => Pooled(species)).ToArray();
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

using Foothold.Core.Objectives;

namespace Foothold.Core.Relaxation;

/// <summary>They aim the cuts. A bound holds whatever they are.</summary>
/// <param name="Prices">By row of the market and then by group: what the whole of it is worth, at the margin.</param>
internal sealed record Multipliers(double[] Prices, ObjectiveWeights Weights)
{
    // With more clusters than this, each is large enough to be like the whole, and needs no multipliers.
    private const int MostPricedClusters = 8;

    // Whole steps overshoot, as the slopes themselves move with the copies.
    private const float Step = 0.25f;

    /// <summary>
    /// By cluster of fixed samples and by lot: what the cluster pays for that lot, so that its copy stays near the
    /// others. Their weighted sum is zero, as in (13) of Kumar, Wu and Zilberstein (2012).
    /// </summary>
    public float[][]? Clusters { get; init; }

    /// <summary>The fan-in's update: the mean of the tasks' prices and weights, and a step for each cluster.</summary>
    /// <param name="before">Null in the first round.</param>
    public static Multipliers After(Multipliers? before, IReadOnlyList<CutBatch> batches) =>
        new(
            Vectors.Mean([.. batches.Select(batch => batch.Multipliers.Prices)]),
            ObjectiveWeights.Mean([.. batches.Select(batch => batch.Multipliers.Weights)])
        )
        {
            Clusters =
                batches is [{ Samples: not null }, _, ..] && batches.Count <= MostPricedClusters
                    ? Stepped(before?.Clusters, batches)
                    : null,
        };

    // Update (18), with slopes for votes. A cluster whose slope for a lot is above the mean would buy more of it than
    // the others, so its multiplier moves towards that excess.
    private static float[][] Stepped(float[][]? before, IReadOnlyList<CutBatch> batches)
    {
        var mean = CutBatch.MeanCut(batches).Slopes;
        float Moved(int cluster, int lot) =>
            float.Lerp(before?[cluster][lot] ?? 0, batches[cluster].Cut.Slopes[lot] - mean[lot], Step);
        return [.. batches.Select((_, cluster) => mean.Select((_, lot) => Moved(cluster, lot)).ToArray())];
    }
}

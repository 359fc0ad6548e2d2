using Foothold.Core.Landscapes;

namespace Foothold.Core.Relaxation;

/// <summary>Where the ascent on the relaxation stands: a fractional plan, and what its next step needs.</summary>
/// <param name="Levels">
/// By lot: its share of being bought, which may run a little past 0 or 1 before it is cut off.
/// </param>
/// <param name="Scales">By lot: the mean square of its slope less its price. 0 for a lot that no cut has held.</param>
/// <param name="Price">The multiplier of the budget: the value of the whole of it, at the margin.</param>
/// <param name="CapWeight">See <see cref="BudgetShares.CapWeight"/>.</param>
/// <param name="Steps">How many each task has taken, on average.</param>
internal sealed record RelaxedPoint(float[] Levels, float[] Scales, double Price, double CapWeight, double Steps)
{
    /// <summary>See <see cref="BudgetShares.LimitWeights"/>. Null at first, and where there are none.</summary>
    public double[]? LimitWeights { get; init; }

    /// <summary>The same share of every lot.</summary>
    public static RelaxedPoint Even(Market market)
    {
        var share = Math.Min(1, market.Funds / Math.Max(market.Costs.Sum(), 1e-100));
        var levels = Array.ConvertAll(market.Everything, lot => market.Affords(lot) ? (float)share : 0);
        return new RelaxedPoint(levels, new float[market.Lots], 0, 0, 0);
    }

    /// <summary>The mean of the tasks' copies: (19) in Kumar, Wu and Zilberstein (2012).</summary>
    public static RelaxedPoint Mean(IReadOnlyList<RelaxedPoint> copies) =>
        new(
            Mean([.. copies.Select(copy => copy.Levels)]),
            Mean([.. copies.Select(copy => copy.Scales)]),
            copies.Average(copy => copy.Price),
            copies.Average(copy => copy.CapWeight),
            copies.Average(copy => copy.Steps)
        )
        {
            LimitWeights = copies[0]
                .LimitWeights?.Select((_, limit) => copies.Average(copy => copy.LimitWeights?[limit] ?? 0))
                .ToArray(),
        };

    /// <summary>By lot, from 0 to 1.</summary>
    public double[] Shares() => Array.ConvertAll(Levels, level => Math.Clamp((double)level, 0, 1));

    private static float[] Mean(float[][] vectors)
    {
        var mean = new float[vectors[0].Length];
        foreach (var vector in vectors)
        {
            for (var lot = 0; lot < mean.Length; lot++)
            {
                mean[lot] += vector[lot] / vectors.Length;
            }
        }

        return mean;
    }
}

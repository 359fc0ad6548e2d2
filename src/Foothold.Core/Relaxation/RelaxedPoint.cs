using Foothold.Core.Markets;

namespace Foothold.Core.Relaxation;

/// <summary>A fractional plan, and what the next step from it needs.</summary>
/// <param name="Levels">
/// By lot: its share of being bought, which may run a little past 0 or 1 before it is cut off.
/// </param>
/// <param name="Scales">By lot: the mean square of its slope less its price. 0 for a lot that no cut has held.</param>
/// <param name="Steps">How many each task has taken, on average.</param>
internal sealed record RelaxedPoint(float[] Levels, float[] Scales, double Steps)
{
    /// <summary>The same share of every lot.</summary>
    public static RelaxedPoint Even(Market market)
    {
        var share = Math.Min(1, market.Funds / Math.Max(market.Costs.Sum(), 1e-100));
        var levels = Array.ConvertAll(market.Everything, lot => market.Affords(lot) ? (float)share : 0);
        return new RelaxedPoint(levels, new float[market.Lots], 0);
    }

    /// <summary>The mean of the tasks' copies: (19) in Kumar, Wu and Zilberstein (2012).</summary>
    public static RelaxedPoint Mean(IReadOnlyList<RelaxedPoint> copies) =>
        new(
            Vectors.Mean([.. copies.Select(copy => copy.Levels)]),
            Vectors.Mean([.. copies.Select(copy => copy.Scales)]),
            copies.Average(copy => copy.Steps)
        );

    /// <summary>By lot, from 0 to 1.</summary>
    public double[] Shares() => Array.ConvertAll(Levels, level => Math.Clamp((double)level, 0, 1));
}

using Foothold.Core.Cascades;
using Foothold.Core.Markets;

namespace Foothold.Core.Search;

/// <summary>Find the plan with the greatest value, summed over some samples, less the prices of its lots.</summary>
/// <param name="prices">The Lagrange multipliers of a subproblem; null for the plain problem.</param>
internal sealed class SampleObjective(IReadOnlyList<Circuit> samples, Market market, double[]? prices = null)
{
    private readonly bool hasWholeWeights =
        prices is null && samples.All(sample => sample.Graph.Weights.All(double.IsInteger));

    public IReadOnlyList<Circuit> Samples => samples;

    public Market Market => market;

    public double[] Prices { get; } = prices ?? new double[market.Lots];

    /// <summary>The value of reaching every target.</summary>
    public double Ceiling { get; } = samples.Sum(sample => sample.Graph.Weights.Sum());

    /// <summary>Every plan scores a whole number, so a bound may be rounded down.</summary>
    public bool IsWhole => Judge is null && hasWholeWeights;

    /// <summary>
    /// Scores a plan after each of some changes, where the samples' sum is not the score but only a bound on it.
    /// </summary>
    public Func<int[], IReadOnlyList<int[]>, double[]>? Judge { get; init; }

    /// <summary>
    /// By sample, if the score is the least of several sums over them: which, from 0. That takes a <see cref="Judge"/>.
    /// </summary>
    public int[]? SumOf { get; init; }

    /// <summary>The steps in one pass over the samples: what limits on work are scaled by.</summary>
    public long Size { get; } = samples.Sum(sample => (long)sample.Steps.Length);

    /// <summary>Differences of score below this are rounding.</summary>
    public double Noise => 1e-12 * Ceiling;

    public double PriceOf(int[] plan) => plan.Sum(lot => Prices[lot]);
}

/// <param name="Score">The objective of the <see cref="SampleObjective"/> that the plan was found for.</param>
internal sealed record ScoredPlan(int[] Lots, double Score);

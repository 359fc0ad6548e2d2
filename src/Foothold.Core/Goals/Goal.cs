using Foothold.Core.Validation;

namespace Foothold.Core.Goals;

internal enum Objective
{
    Expected,
    LeastCost,
    WorstSpecies,
}

/// <summary>
/// What makes a plan good. Beyond the plain mean, a plan's score is the least of a family of weighted sums: over the
/// species' ratios to their targets, or over the futures. So any one of those sums bounds the score.
/// </summary>
/// <param name="Risk">
/// The worst share of the futures whose mean counts; 1 for all. Only with the expected value.
/// </param>
/// <param name="Targets">By species, above 0. Needed for the other objectives.</param>
internal sealed record Goal(Objective Objective, double Risk, double[] Targets)
{
    /// <summary>The score at which every target is met, allowing for rounding.</summary>
    public const double Met = 1 - 1e-9;

    public bool IsPlain => Objective == Objective.Expected && Risk == 1;

    public bool IsBySpecies => Objective != Objective.Expected;

    /// <summary>How many values a plan has in one future: one for each species, or their weighted sum.</summary>
    public int Measures => IsBySpecies ? Targets.Length : 1;

    /// <summary>The weights, summing to 1, that give the mean of the worst share of some values.</summary>
    public double[] TailWeights(double[] values)
    {
        var weights = new double[values.Length];
        var size = Risk * values.Length;
        foreach (var (rank, future) in Enumerable.Range(0, values.Length).OrderBy(future => values[future]).Index())
        {
            weights[future] = Math.Clamp(size - rank, 0, 1) / size;
        }

        return weights;
    }

    /// <summary>
    /// A term for each future, whose mean is the score and whose spread is that of its error. For a risk these are
    /// Rockafellar and Uryasev's (2000).
    /// </summary>
    /// <param name="values">By measure and future.</param>
    public double[] Terms(IReadOnlyList<double[]> values)
    {
        if (IsBySpecies)
        {
            var worst = Enumerable.Range(0, Measures).MinBy(species => values[species].Sum() / Targets[species]);
            return Array.ConvertAll(values[worst], value => value / Targets[worst]);
        }

        var edge = EdgeOf(values[0]);
        return IsPlain ? values[0] : Array.ConvertAll(values[0], value => edge - (Math.Max(0, edge - value) / Risk));
    }

    public double Score(IReadOnlyList<double[]> values) => Math.Max(0, Terms(values).Average());

    /// <summary>A lower limit on a plan's score, from fresh futures.</summary>
    /// <inheritdoc cref="Terms"/>
    public double LowerLimit(IReadOnlyList<double[]> values, RiskShare share)
    {
        // Whichever species is truly the worst off, its own limit holds.
        if (IsBySpecies)
        {
            return values.Select((series, species) => share.LowerLimit(Moments.Of(series)) / Targets[species]).Min();
        }

        var termIfLost = EdgeOf(values[0]) * (1 - (1 / Risk));
        return Math.Max(0, share.LowerLimit(Moments.Of(Terms(values)), termIfLost));
    }

    /// <summary>An upper limit on a plan's score, from upper limits on its means by measure.</summary>
    public double UpperLimit(double[] means) =>
        IsBySpecies ? means.Select((mean, species) => mean / Targets[species]).Min() : means[0];

    // The value at which the worst share of the futures ends.
    private double EdgeOf(double[] values) =>
        values.Order().ElementAt(Math.Min(values.Length - 1, (int)(Risk * values.Length)));
}

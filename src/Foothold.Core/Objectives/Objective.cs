namespace Foothold.Core.Objectives;

/// <summary>
/// What is sought. In one future a plan has a value for each measure: one for each species, or else their sum. Its
/// score is the least, over the measures, of a statistic of those values.
/// </summary>
/// <param name="Weights">By species: what its patches' own weights are multiplied by.</param>
internal sealed record Objective(IStatistic Statistic, double[] Weights)
{
    /// <summary>The score at which every target is met, allowing for rounding.</summary>
    public const double Met = 1 - 1e-9;

    /// <summary>Each species is a measure, and its weight is one over its target.</summary>
    public bool IsBySpecies { get; init; }

    /// <summary>The cheapest plan whose score is <see cref="Met"/> is sought, and not the highest score.</summary>
    public bool SeeksLeastCost { get; init; }

    /// <summary>
    /// The score is one mean over the futures. Only then can parts of the samples be solved apart, and is the mean
    /// difference between two plans that of their scores.
    /// </summary>
    public bool IsPlain => Statistic is Mean && !IsBySpecies;

    public int Measures => IsBySpecies ? Weights.Length : 1;

    /// <summary>What a species counts for in a measure.</summary>
    public double WeightIn(int measure, int species) => !IsBySpecies || species == measure ? Weights[species] : 0;
}

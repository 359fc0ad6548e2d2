namespace Foothold.Core.Validation;

/// <summary>How a plan fares on fresh samples, beside buying nothing and the greedy plan on the same ones.</summary>
internal sealed record Appraisal
{
    public Estimate Plan => WithPlan.Value;

    public required Outlook WithPlan { get; init; }

    /// <summary>On conserved land alone.</summary>
    public required Outlook WithNothing { get; init; }

    public required Outlook WithGreedy { get; init; }

    public required Estimate GainOverNothing { get; init; }

    public required Estimate GainOverGreedy { get; init; }

    public required double GreedyCost { get; init; }

    /// <summary>
    /// By parcel, the value lost if it alone is left out. In a very large plan, only the dearest have an entry.
    /// </summary>
    public required IReadOnlyDictionary<int, Estimate> Losses { get; init; }

    /// <summary>The parcels that would add most for their cost, best first.</summary>
    public required IReadOnlyList<NearMiss> NearMisses { get; init; }

    /// <summary>How many parcels were tried as near misses.</summary>
    public required int NearMissesTried { get; init; }

    /// <summary>The years that were recorded, from 0 to the horizon: all of them, or evenly spaced ones.</summary>
    public required int[] Years { get; init; }

    /// <summary>By patch that the plan protects, its chance of being occupied in each of <see cref="Years"/>.</summary>
    public required IReadOnlyDictionary<int, double[]> Occupancy { get; init; }

    /// <summary>With several species, the same for each. <see cref="Occupancy"/> is then their mean.</summary>
    public IReadOnlyDictionary<int, double[]>[]? OccupancyBySpecies { get; init; }

    /// <summary>By patch, the value lost if its release alone is left out.</summary>
    public IReadOnlyDictionary<int, Estimate>? ReleaseLosses { get; init; }
}

/// <summary>One plan's future. The series follow <see cref="Appraisal.Years"/>.</summary>
/// <param name="ExtinctionRisk">The chance that no patch is occupied at the horizon.</param>
/// <param name="Low">The 5th percentile of the samples.</param>
/// <param name="High">The 95th percentile.</param>
/// <param name="Extinct">The share of the samples in which no patch is occupied.</param>
internal sealed record Outlook(
    Estimate Value,
    Estimate ExtinctionRisk,
    double[] Mean,
    double[] Low,
    double[] High,
    double[] Extinct
);

/// <summary>A parcel that was not chosen, and the value that it would add on top of the plan.</summary>
internal sealed record NearMiss(int Parcel, Estimate Gain);

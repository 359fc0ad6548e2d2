namespace Foothold;

/// <summary>How to solve. Whatever is left null comes from the scenario, or from the default stated here.</summary>
public sealed record RunOptions
{
    /// <summary>An amount, or a percentage such as "10%".</summary>
    public string? Budget { get; init; }

    /// <summary>Several budgets, which makes the run a sweep.</summary>
    public IReadOnlyList<string>? Budgets { get; init; }

    /// <summary>The most parcels to buy, required ones included.</summary>
    public int? MaxParcels { get; init; }

    /// <summary>
    /// The ids of parcels that this run must buy, whatever their status. An entry may hold several, with commas.
    /// </summary>
    public IReadOnlyList<string>? Require { get; init; }

    /// <summary>The ids of parcels that this run cannot have, written as for <see cref="Require"/>.</summary>
    public IReadOnlyList<string>? Exclude { get; init; }

    /// <summary>An earlier run to go on from: the path of its result.json or folder, or on a service its id.</summary>
    public string? From { get; init; }

    /// <summary>How many clearly different plans to look for, that are nearly as good. At most 5.</summary>
    public int? Alternatives { get; init; }

    /// <summary>How many samples to plan on.</summary>
    public int? Samples { get; init; }

    /// <summary>
    /// Seeks the best plan in expectation, on as many futures as that takes, in place of <see cref="Samples"/>.
    /// </summary>
    public bool? AutoSamples { get; init; }

    /// <summary>
    /// With automatic samples, stops once no plan can be truly better by more than this share. The default is 0.01.
    /// </summary>
    public double? TrueGap { get; init; }

    /// <summary>The seed of every random draw.</summary>
    public long? Seed { get; init; }

    /// <summary>The year in which occupied patches are counted.</summary>
    public int? Horizon { get; init; }

    /// <summary>"dd" (the default), "paper", "exact", "flat" or "greedy".</summary>
    public string? Method { get; init; }

    /// <summary>The relative gap to stop at. The default is 0.01; 0 proves optimality.</summary>
    public double? Gap { get; init; }

    /// <summary>Seconds for the whole run. The default is 300.</summary>
    public double? TimeLimit { get; init; }

    /// <summary>
    /// How many fresh samples score the plan. The default is 2,000, or with automatic samples as few as are precise
    /// enough; 0 skips validation.
    /// </summary>
    public int? ValidationSamples { get; init; }

    /// <summary>The most subgradient iterations to run.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>Runs the decomposition alone, with no branching after it.</summary>
    public bool? NoClose { get; init; }

    /// <summary>
    /// How many independent sets of samples to solve. Two or more give a confidence limit on the true gap.
    /// </summary>
    public int? Replicates { get; init; }

    /// <summary>
    /// How many samples share a subproblem. The default depends on the method and the number of samples.
    /// </summary>
    public int? ClusterSize { get; init; }

    /// <summary>How samples are put into clusters: "dissimilar" or "random".</summary>
    public string? Clustering { get; init; }

    /// <summary>Keeps only a share of the first-stage variables whole in each subproblem.</summary>
    public bool? IntegerPartition { get; init; }

    /// <summary>The share of the votes that settles a parcel, above 0.5 and at most 1. The default is 0.9.</summary>
    public double? Threshold { get; init; }
}

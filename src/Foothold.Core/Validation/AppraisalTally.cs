namespace Foothold.Core.Validation;

/// <summary>
/// What one task saw on its share of the fresh samples. <see cref="Appraiser.Combine"/> adds tallies up.
/// </summary>
/// <param name="Years">The years recorded.</param>
/// <param name="Patches">The patches that the plan protects.</param>
/// <param name="Outcomes">[sample, plan], for the plan, nothing and greedy.</param>
/// <param name="Totals">[year, plan]: the outcomes summed over the samples.</param>
/// <param name="Extinct">[year, plan]: samples with no occupied patch.</param>
/// <param name="Paths">[kept sample, year, plan], for percentiles.</param>
/// <param name="Occupied">[year, patch]: samples in which it is occupied.</param>
internal sealed record AppraisalTally(
    int FirstSample,
    int[] GreedyPlan,
    int[] Years,
    int[] Patches,
    double[] Outcomes,
    double[] Totals,
    int[] Extinct,
    float[] Paths,
    int[] Occupied,
    ChangeTally Drops,
    ChangeTally Additions
)
{
    /// <summary>The plan, nothing and greedy.</summary>
    public const int Plans = 3;

    /// <summary>Those three, and the same with no colonists from outside the map.</summary>
    public const int AllLanes = 2 * Plans;

    /// <summary>[sample, lane, species]: the outcomes before the species' weights.</summary>
    public double[] BySpecies { get; init; } = [];

    /// <summary>[sample, species]: a bit for each lane in which it occupies a patch at the horizon.</summary>
    public byte[] Alive { get; init; } = [];

    public int Samples => Outcomes.Length / Plans;
}

/// <summary>
/// For each of some parcels, running totals of how far the outcome moves when it alone is dropped or added.
/// </summary>
internal sealed record ChangeTally(int[] Parcels, double[] Sums, double[] Squares)
{
    public int Samples { get; set; }

    public static ChangeTally Of(int[] parcels) => new(parcels, new double[parcels.Length], new double[parcels.Length]);

    /// <param name="changed">An outcome for each parcel, or none if this simulation did not try them.</param>
    public void Add(double unchanged, ReadOnlySpan<double> changed)
    {
        Samples += changed.IsEmpty ? 0 : 1;
        for (var i = 0; i < changed.Length; i++)
        {
            // More land never does harm, so the sign says nothing new.
            var change = Math.Abs(changed[i] - unchanged);
            Sums[i] += change;
            Squares[i] += change * change;
        }
    }
}

namespace Foothold;

/// <summary>A parcel of a plan whose money arrives by the year.</summary>
/// <param name="Id">The parcel's.</param>
/// <param name="Year">When to buy it; 0 is now.</param>
public sealed record Purchase(string Id, int Year);

/// <summary>How one species fares under the plan. Its values are before its weight.</summary>
/// <param name="Name">Empty if the scenario has one species and does not name it.</param>
/// <param name="Value">Its mean over the training samples.</param>
/// <param name="Validation">On fresh samples, if there were any.</param>
public sealed record SpeciesResult(string Name, double Value, Estimate? Validation)
{
    /// <summary>What its value counts for in the plan's.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The value that it should reach.</summary>
    public double? Target { get; init; }

    /// <summary>Its mean over the training samples if everything were bought now.</summary>
    public double? Most { get; init; }

    /// <summary>On the fresh samples, if nothing is bought.</summary>
    public Estimate? Nothing { get; init; }

    /// <summary>The share of the fresh samples in which its value ends at 0.</summary>
    public Estimate? ExtinctionRisk { get; init; }

    /// <summary>Its own, on the fresh samples.</summary>
    public Persistence? Persistence { get; init; }

    /// <summary>How much more it would have under a plan that spent the same money on it alone.</summary>
    public Estimate? GivenUp { get; init; }
}

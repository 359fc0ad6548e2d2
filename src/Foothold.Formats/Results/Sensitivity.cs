namespace Foothold;

/// <summary>How the plan fares at the ends of what is known of the model.</summary>
/// <param name="Parameters">The one that the outcome depends on most comes first.</param>
public sealed record Sensitivity(IReadOnlyList<ParameterEffect> Parameters)
{
    /// <summary>
    /// The plan's parcels that a plan made for either end of that first parameter buys too. Null if time ran out.
    /// </summary>
    public IReadOnlyList<string>? Steady { get; init; }

    /// <summary>The value, at the low end, of the plan made for it.</summary>
    public double? BestAtLow { get; init; }

    /// <summary>The same for the high end.</summary>
    public double? BestAtHigh { get; init; }
}

/// <summary>
/// The plan's mean on fresh futures, with one parameter at each end of its range or its 95% interval.
/// </summary>
/// <param name="Name">Its key in the scenario.</param>
/// <param name="Low">The low end.</param>
/// <param name="High">The high end.</param>
/// <param name="ValueAtLow">With the other fitted parameters at their likeliest, given this one.</param>
/// <param name="ValueAtHigh">The same for the high end.</param>
public sealed record ParameterEffect(string Name, double Low, double High, double ValueAtLow, double ValueAtHigh)
{
    /// <summary>Whose parameter it is, where species are named.</summary>
    public string? Species { get; init; }
}

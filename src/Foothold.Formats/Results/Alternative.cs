namespace Foothold;

/// <summary>Another plan within the same budget, for when some of the chosen parcels cannot be had.</summary>
/// <param name="Plan">Its parcels, required ones included.</param>
/// <param name="Cost">What it costs.</param>
/// <param name="Without">The parcels of the chosen plan that it does not buy.</param>
/// <param name="Instead">Those that it buys and the chosen plan does not.</param>
/// <param name="Difference">Its value less the chosen plan's, on the same fresh samples.</param>
public sealed record Alternative(
    IReadOnlyList<string> Plan,
    double Cost,
    IReadOnlyList<string> Without,
    IReadOnlyList<string> Instead,
    Estimate Difference
)
{
    /// <summary>As <see cref="RunResult.Purchases"/>.</summary>
    public IReadOnlyList<Purchase>? Purchases { get; init; }

    /// <summary>As <see cref="RunResult.Releases"/>.</summary>
    public IReadOnlyList<string>? Releases { get; init; }
}

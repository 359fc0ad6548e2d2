namespace Foothold.Core.Decomposition;

/// <summary>Where a solve stood after one of its rounds: a row of iterations.csv.</summary>
/// <param name="Stage">"start", "iterate" or "close".</param>
/// <param name="Iteration">Subgradient iterations finished so far.</param>
/// <param name="Value">The best value so far; null while no feasible solution is known.</param>
/// <param name="Bound">The best bound so far; null while none is known.</param>
/// <param name="Seconds">Since the run began.</param>
internal sealed record IterationRecord(string Stage, int Iteration, double? Value, double? Bound, double Seconds)
{
    /// <summary>This iteration's own dual bound, which may be worse than the best so far.</summary>
    public double? DualBound { get; init; }

    /// <summary>The size of the step that the multipliers took.</summary>
    public double? Step { get; init; }

    /// <summary>How many parcels the votes left to the reduced MIP.</summary>
    public int? Undecided { get; init; }

    /// <summary>With automatic samples, the share of the true gap. Value and bound are then for all futures.</summary>
    public double? TrueGap { get; init; }

    public double? Gap => Value is { } value && Bound is { } bound ? GapBetween(value, bound) : null;

    public static double GapBetween(double value, double bound) =>
        value == bound ? 0 : Math.Abs(bound - value) / Math.Max(Math.Abs(bound), Math.Abs(value));
}

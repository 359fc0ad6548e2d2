namespace Foothold;

/// <summary>Where a run stands.</summary>
/// <param name="Stage">
/// "fit", "sample", "start", "iterate", "evaluate", "close", "select", "validate" or "done".
/// </param>
/// <param name="Iteration">How many subgradient iterations are finished.</param>
/// <param name="Value">The best value so far, if there is one.</param>
/// <param name="Bound">The best bound so far, if there is one.</param>
/// <param name="Gap">The relative gap between them.</param>
public sealed record RunProgress(string Stage, int Iteration, double? Value, double? Bound, double? Gap)
{
    /// <summary>
    /// With automatic samples, the share by which the best plan may truly be better. Value and bound are then an
    /// estimate and a confidence limit for all futures, and not figures for the training samples.
    /// </summary>
    public double? TrueGap { get; init; }

    /// <summary>Once the run is done: the plan's mean on fresh samples, if there were enough for a forecast.</summary>
    public double? Expected { get; init; }
}

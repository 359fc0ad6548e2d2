using Foothold.Core.Validation;

namespace Foothold.Runs.Conservation;

/// <summary>
/// How much better than the chosen plan the truly best one can be, after Mak, Morton and Wood (1999).
/// </summary>
internal static class OptimalityGap
{
    /// <summary>A 95% upper confidence limit, in units of value.</summary>
    /// <remarks>
    /// The method needs a plan that is independent of the sample sets, which the chosen one is not. The first
    /// replicate's plan is independent of the other sets, so they limit its gap; validation limits how far it is above
    /// the chosen plan. Each limit holds at 97.5%, so their sum holds at 95%. Two replicates leave one other set, which
    /// has no variance: then the mean bound itself is set against the chosen plan.
    /// </remarks>
    /// <param name="bounds">Each replicate's bound on its own samples.</param>
    /// <param name="firstOnEach">The first replicate's plan, valued on each replicate's samples.</param>
    /// <param name="first">That plan's outcome on each validation sample.</param>
    /// <param name="chosen">The chosen plan's, on the same samples.</param>
    public static double Limit(double[] bounds, double[] firstOnEach, double[] first, double[] chosen) =>
        Math.Max(
            0,
            bounds.Length > 2
                ? Statistics.Difference(bounds[1..], firstOnEach[1..]).High + Statistics.Difference(first, chosen).High
                : Statistics.Estimate(bounds).High - Statistics.Estimate(chosen).Low
        );
}

using Foothold.Core.Consensus;
using Foothold.Core.Validation;

namespace Foothold.Runs.Conservation;

/// <summary>
/// How much better than the chosen plan the truly best one can be, after Mak, Morton and Wood (1999).
/// </summary>
/// <param name="Samples">In each replicate.</param>
/// <param name="Highest">The most that a plan can be worth in one future. Null if all futures are the same.</param>
internal sealed record OptimalityGap(int Samples, double? Highest)
{
    private static RiskShare Risk => RiskShare.OfFixedReplicates;

    /// <summary>A 95% upper confidence limit, in units of value.</summary>
    /// <remarks>
    /// The method needs a plan that is independent of the sample sets, which the chosen one is not. The first
    /// replicate's plan is independent of the other sets, so they limit its gap; validation limits how far it is above
    /// the chosen plan. Two replicates leave one other set, which has no variance: then the mean bound itself is set
    /// against the chosen plan.
    /// </remarks>
    /// <param name="bounds">Each replicate's bound on its own samples.</param>
    /// <param name="firstOnEach">The first replicate's plan, valued on each replicate's samples.</param>
    /// <param name="first">That plan's outcome on each validation sample.</param>
    /// <param name="chosen">The chosen plan's, on the same samples.</param>
    /// <param name="isFirstChosen">The two are the same plan, so they differ in no future.</param>
    public double Limit(double[] bounds, double[] firstOnEach, double[] first, double[] chosen, bool isFirstChosen)
    {
        if (Highest is not { } highest)
        {
            return Math.Max(0, bounds.Min() - chosen[0]);
        }

        var scores = Moments.Of(chosen);
        var floor = Risk.LowerLimit(scores);
        if (bounds.Length == 2)
        {
            var both = Moments.Of(bounds);
            var unseen = (highest - both.Mean) * Risk.Unseen(2 * Samples);
            return Math.Clamp(both.Mean + Risk.MarginWith(both, unseen) - floor, 0, Math.Max(0, highest - floor));
        }

        var gaps = Differences(bounds[1..], firstOnEach[1..]);
        var ofFirst = TrueGapEvidence.LeadLimit(Risk, gaps, gaps.Count * Samples, Moments.Of(first), highest);
        var lead = TrueGapEvidence.LeadLimit(Risk, Differences(first, chosen), chosen.Length, scores, highest);
        return Math.Clamp(ofFirst + (isFirstChosen ? 0 : lead), 0, highest);
    }

    private static Moments Differences(double[] one, double[] other) => Moments.Of(one.Zip(other, (a, b) => a - b));
}

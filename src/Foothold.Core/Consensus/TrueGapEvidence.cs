using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>What is known, with confidence, of how far the best plan so far is from the best in expectation.</summary>
/// <remarks>
/// A run looks at its limits again and again, and stops when one is good. So each look has a share of the 5% risk to
/// itself, and all of them hold together: 1% for the optimum, 1% for the races, 2.5% for replicates and 0.5% for the
/// final validation.
/// </remarks>
/// <param name="Ceiling">An upper limit on the expected value of any plan.</param>
/// <param name="Floor">A lower limit on that of the best plan so far.</param>
/// <param name="Limit">An upper limit on the difference.</param>
internal sealed record TrueGapEvidence(double Ceiling, double Floor, double Limit)
{
    public const double Confidence = 0.95;
    private const double CeilingRisk = 0.01;
    private const double RaceRisk = 0.01;
    private const double ReplicateRisk = 0.025;
    private const double ValidationRisk = 0.005;

    // Fewer futures than this say too little of their spread.
    private const int FewestFutures = 8;

    /// <summary>The best plan's values in all races since it entered.</summary>
    public Moments Scores { get; init; } = Moments.None;

    /// <summary>How many sets of replicates were solved, and how many of those lowered the limit.</summary>
    public int ReplicateSets { get; init; }

    public int UsefulReplicateSets { get; init; }

    public double Share => ShareOf(Limit, Scores.Mean);

    public static double ShareOf(double limit, double value) => limit <= 0 ? 0 : limit / (value + limit);

    /// <param name="bound">Holds in every future.</param>
    public static TrueGapEvidence Below(double bound) => new(bound, 0, bound);

    /// <param name="look">From 1, and never the same twice.</param>
    public TrueGapEvidence AfterRace(RaceTally race, int winner, int look)
    {
        // Any plan could have won, and both its value and its lead are limited.
        var risk = RaceRisk / (look * (look + 1.0)) / (2 * race.Values.Length);
        var scores = winner == 0 ? Scores.With(race.Values[0]) : race.Values[winner];
        var lead = winner == 0 ? 0 : race.Leads[winner].Mean - race.Leads[winner].Margin(risk);
        var floor = Math.Max(Math.Max(0, Floor + lead), LowerLimit(scores, risk));
        return (this with { Scores = scores, Floor = floor, Limit = Math.Max(0, Limit - lead) }).Tightened();
    }

    /// <summary>
    /// The pooled cut bounds every plan's mean on the futures that it was made from, wherever it was aimed. One of
    /// those plans is the best in expectation, and its mean differs from its expectation by chance alone.
    /// </summary>
    /// <param name="bound">The pooled cut's maximum.</param>
    /// <param name="highest">The most that a plan can be worth in any one future.</param>
    /// <param name="look">As for a race.</param>
    public TrueGapEvidence AfterCuts(PooledCuts cuts, double bound, double highest, int look) =>
        CutMargin(cuts, Scores.Variance, highest - bound, look) is var margin && double.IsFinite(margin)
            ? (this with { Ceiling = Math.Min(Ceiling, bound + margin) }).Tightened()
            : this;

    /// <summary>What to add to the pooled cut for the luck of its futures; infinity if they are too few.</summary>
    /// <param name="variance">Of the best plan so far.</param>
    /// <param name="room">How far above the cut's maximum a future that was not seen could lie.</param>
    public static double CutMargin(PooledCuts cuts, double variance, double room, int look)
    {
        var count = cuts.EffectiveCuts;
        if (count < FewestFutures)
        {
            return double.PositiveInfinity;
        }

        // The unknown plan's spread is taken as the greater of the best plan's and the relaxation's.
        var error = Math.Sqrt(Math.Max(variance, cuts.Values.Variance) / count);
        return (Statistics.Student(cuts.Values.Count - 1, CeilingRisk / (look * (look + 1.0))) * error)
            + (Math.Max(0, room) / count);
    }

    /// <summary>After Mak, Morton and Wood (1999): on average, a set of samples overstates the true gap.</summary>
    /// <param name="gaps">
    /// For each set, its bound less the value there of the best plan, which it has not helped to choose.
    /// </param>
    public TrueGapEvidence AfterReplicates(Moments gaps)
    {
        var limit = Math.Max(0, gaps.Mean + gaps.Margin(ReplicateRisk / Math.Pow(2, ReplicateSets + 1)));
        return this with
        {
            Limit = Math.Min(Limit, limit),
            ReplicateSets = ReplicateSets + 1,
            UsefulReplicateSets = UsefulReplicateSets + (limit < Limit ? 1 : 0),
        };
    }

    /// <summary>Forgets what was known of the plan, for another that took its place outside a race.</summary>
    /// <param name="scores">The new plan's, for its spread. They chose it, so they limit nothing.</param>
    public TrueGapEvidence ForAnotherPlan(Moments scores) => Below(Ceiling) with { Scores = scores };

    public TrueGapEvidence AfterValidation(Moments scores) =>
        (this with { Scores = scores, Floor = Math.Max(Floor, LowerLimit(scores, ValidationRisk)) }).Tightened();

    // The last term allows for a rare future, not yet seen, in which the species is lost.
    private static double LowerLimit(Moments scores, double risk) =>
        scores.Count < FewestFutures ? 0 : scores.Mean - scores.Margin(risk) - (scores.Mean / scores.Count);

    private TrueGapEvidence Tightened() => this with { Limit = Math.Min(Limit, Math.Max(0, Ceiling - Floor)) };
}

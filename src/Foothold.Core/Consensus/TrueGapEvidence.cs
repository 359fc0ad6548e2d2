using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>What is known, with confidence, of how far the best plan so far is from the best in expectation.</summary>
/// <param name="Ceiling">An upper limit on the expected value of any plan.</param>
/// <param name="Floor">A lower limit on that of the best plan so far.</param>
/// <param name="Limit">An upper limit on the difference.</param>
internal sealed record TrueGapEvidence(double Ceiling, double Floor, double Limit)
{
    /// <summary>See <see cref="HighestValue"/>.</summary>
    public double Highest { get; init; } = double.PositiveInfinity;

    /// <summary>The best plan's values in all races since it entered.</summary>
    public Moments Scores { get; init; } = Moments.None;

    /// <summary>How many sets of replicates were solved, and how many of those lowered the limit.</summary>
    public int ReplicateSets { get; init; }

    public int UsefulReplicateSets { get; init; }

    public double Share => ShareOf(Limit, Scores.Mean);

    public static double ShareOf(double limit, double value) => limit <= 0 ? 0 : limit / (value + limit);

    /// <summary>Before any future has been seen.</summary>
    public static TrueGapEvidence Below(double highest) => new(highest, 0, highest) { Highest = highest };

    /// <summary>
    /// An upper limit on how much a rival beats a plan by, from their differences on futures that chose neither.
    /// </summary>
    /// <remarks>
    /// Those futures may have missed some in which the rival reaches the top, and some in which the plan fails. More
    /// links never harm either, so the rival's luck is no likelier to meet the plan's failure than by chance.
    /// </remarks>
    /// <param name="leads">Of the rival. Each may be a mean over several futures.</param>
    /// <param name="futures">How many lie behind all of them.</param>
    /// <param name="scores">The plan's, on those futures or on more.</param>
    public static double LeadLimit(RiskShare risk, Moments leads, int futures, Moments scores, double highest)
    {
        var rivalAtTop = (highest - scores.Mean) * risk.Unseen(futures);
        var planAtWorstSeen = (scores.Mean - scores.Least) * risk.Unseen(futures);
        var planLost = scores.Mean * risk.Unseen(Math.Max(futures, scores.Count));
        return leads.Mean + risk.MarginWith(leads, Math.Max(rivalAtTop, Math.Max(planAtWorstSeen, planLost)));
    }

    /// <summary>An estimate of the best plan's value plus the limit, as far as the map can hold that.</summary>
    public double BoundAbove(double? value) => value is { } known ? Math.Min(Highest, known + Limit) : Ceiling;

    /// <summary>With what the map can hold, which a state in an earlier format does not say.</summary>
    public TrueGapEvidence Within(double highest) =>
        (this with { Highest = highest, Ceiling = Math.Min(Ceiling, highest) }).Tightened();

    /// <param name="look">From 1, and never the same twice.</param>
    public TrueGapEvidence AfterRace(RaceTally race, int winner, int look)
    {
        // Any plan could have won, and both its value and its lead are limited.
        var risk = RiskShare.OfRaces(look).Among(2 * race.Values.Length);
        var scores = winner == 0 ? Scores.With(race.Values[0]) : race.Values[winner];
        var lead = winner == 0 ? 0 : -LeadLimit(risk, race.Leads[winner].Negated(), race.Futures, scores, Highest);
        var floor = Math.Max(Floor + lead, risk.LowerLimit(scores));

        // A lead that is sure to be more than the limit shows that the limit was wrong.
        var limit = lead > Limit ? double.PositiveInfinity : Limit - lead;
        return (this with { Scores = scores, Floor = floor, Limit = limit }).Tightened();
    }

    /// <param name="bound">The pooled cut's maximum.</param>
    /// <param name="look">As for a race.</param>
    public TrueGapEvidence AfterCuts(PooledCuts cuts, double bound, int look) =>
        AfterCeiling(cuts.UpperLimit(bound, Highest, Scores.Variance, RiskShare.OfCeiling(look)));

    /// <summary>A ceiling below the floor has failed, and is passed over.</summary>
    public TrueGapEvidence AfterCeiling(double ceiling) =>
        ceiling < Floor ? this : (this with { Ceiling = Math.Min(Ceiling, ceiling) }).Tightened();

    /// <summary>After Mak, Morton and Wood (1999): on average, a set of samples overstates the true gap.</summary>
    /// <param name="gaps">
    /// For each set, its bound less the value there of the best plan, which it has not helped to choose.
    /// </param>
    /// <param name="samples">In each set.</param>
    public TrueGapEvidence AfterReplicates(Moments gaps, int samples)
    {
        var limit = Math.Max(0, LeadLimit(NextReplicates, gaps, gaps.Count * samples, Scores, Highest));
        return this with
        {
            Limit = Math.Min(Limit, limit),
            ReplicateSets = ReplicateSets + 1,
            UsefulReplicateSets = UsefulReplicateSets + (limit < Limit ? 1 : 0),
        };
    }

    /// <summary>The limit that the next replicates would give, on so many futures, if they found no gap.</summary>
    public double LeastFromReplicates(int futures) =>
        Math.Max(Highest - Scores.Mean, Scores.Mean - Scores.Least) * NextReplicates.Unseen(futures);

    /// <summary>Forgets what was known of the plan, for another that took its place outside a race.</summary>
    /// <param name="scores">The new plan's, for its spread. They chose it, so they limit nothing.</param>
    public TrueGapEvidence ForAnotherPlan(Moments scores) => this with { Floor = 0, Limit = Ceiling, Scores = scores };

    /// <param name="floor">Another lower limit on the best plan's value.</param>
    public TrueGapEvidence AfterFloor(double floor) => (this with { Floor = Math.Max(Floor, floor) }).Tightened();

    private RiskShare NextReplicates => RiskShare.OfReplicates(ReplicateSets + 1);

    // A plan above the ceiling shows that a limit has failed. Only what the map can hold is left then.
    private TrueGapEvidence Tightened() =>
        Floor > Ceiling
            ? this with
            {
                Ceiling = Math.Max(Floor, Highest),
                Limit = Math.Max(0, Highest - Floor),
            }
            : this with
            {
                Limit = Math.Min(Limit, Ceiling - Floor),
            };
}

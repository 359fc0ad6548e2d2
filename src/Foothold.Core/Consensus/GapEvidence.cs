using Foothold.Core.Objectives;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>What is known of how far the best plan so far is from the best of all.</summary>
/// <param name="Ceiling">An upper limit on the score of any plan.</param>
/// <param name="Floor">A lower limit on that of the best plan so far.</param>
/// <param name="Limit">An upper limit on the difference.</param>
/// <param name="Highest">See <see cref="HighestValue"/>.</param>
internal sealed record GapEvidence(double Ceiling, double Floor, double Limit, double Highest)
{
    /// <summary>The samples are fixed, so these are not confidence limits but facts.</summary>
    public bool IsProven { get; init; }

    /// <summary>The best plan's, in all races since it entered. Null before the first.</summary>
    public Score? Score { get; init; }

    public double Share => ShareOf(Limit, Score?.Value ?? 0);

    public bool MeetsTargets => Floor >= Objective.Met;

    /// <summary>The best plan's score plus the limit, as far as the map can hold that.</summary>
    public double Bound => Score is null || IsProven ? Ceiling : Math.Min(Highest, Score.Value + Limit);

    public static double ShareOf(double limit, double value) => limit <= 0 ? 0 : limit / (value + limit);

    /// <summary>Before any future has been seen.</summary>
    public static GapEvidence Below(double highest) => new(highest, 0, highest, highest);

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

    /// <summary>
    /// An upper limit on the score of any plan, from the bounds of some replicates. On average a replicate's optimum is
    /// above the true one (Mak, Morton and Wood 1999), once <see cref="Score.Understatement"/> is allowed for.
    /// </summary>
    /// <param name="samples">In each replicate.</param>
    /// <param name="best">Of the best known plan, whose spread stands for that of the truly best.</param>
    /// <param name="highest">The most that any measure can be.</param>
    public static double CeilingOf(RiskShare risk, Moments bounds, int samples, Score best, double highest)
    {
        var limit =
            bounds.Mean + risk.MarginWith(bounds, (highest - bounds.Mean) * risk.Unseen(bounds.Count * samples));
        return best.Understatement(samples) is < 1 and var share ? limit / (1 - share) : double.PositiveInfinity;
    }

    /// <param name="look">From 1, and never the same twice.</param>
    public GapEvidence AfterRace(Standings standings, int winner, int look)
    {
        var score = standings.Scores[winner];
        if (IsProven)
        {
            return ForAnotherPlan(score).AfterFloor(score.Value);
        }

        // Any plan could have won, and both its score and its lead are limited.
        var risk = RiskShare.OfRaces(look).Among(2 * standings.Scores.Length);
        var known =
            winner == 0 ? this with { Score = Score?.With(score) ?? score }
            : standings.HasTrueLeads ? AfterLead(standings.Leads[winner], score, risk)
            : ForAnotherPlan(score);
        return known.AfterFloor((known.Score ?? score).LowerLimit(risk));
    }

    /// <summary>A confidence limit below the floor has failed, and is passed over.</summary>
    public GapEvidence AfterCeiling(double ceiling) =>
        ceiling < Floor && !IsProven ? this : (this with { Ceiling = Math.Min(Ceiling, ceiling) }).Tightened();

    /// <param name="floor">Another lower limit on the best plan's score.</param>
    public GapEvidence AfterFloor(double floor) => (this with { Floor = Math.Max(Floor, floor) }).Tightened();

    /// <summary>
    /// For a plain mean, where luck that the best plan shares with a replicate's optimum cancels out.
    /// </summary>
    /// <param name="gaps">
    /// By replicate: its bound less the score there of the best plan, which it has not helped to choose.
    /// </param>
    /// <param name="samples">In each replicate.</param>
    public GapEvidence AfterReplicates(RiskShare risk, Moments gaps, int samples)
    {
        var limit = LeadLimit(risk, gaps, gaps.Count * samples, Score?.Worst ?? Moments.None, Highest);
        return this with { Limit = Math.Clamp(limit, 0, Limit) };
    }

    /// <summary>Forgets what was known of the best plan, for another that takes its place.</summary>
    /// <param name="score">The new plan's. It sets no floor.</param>
    public GapEvidence ForAnotherPlan(Score score) => this with { Floor = 0, Limit = Ceiling, Score = score };

    private GapEvidence AfterLead(Moments leads, Score score, RiskShare risk)
    {
        var lead = -LeadLimit(risk, leads.Negated(), leads.Count, score.Worst, Highest);

        // A lead that is sure to be more than the limit shows that the limit was wrong.
        return this with
        {
            Score = score,
            Floor = Floor + lead,
            Limit = lead > Limit ? double.PositiveInfinity : Limit - lead,
        };
    }

    // A plan passes a proven ceiling by rounding at most. Any other has failed, which leaves what the map can hold.
    private GapEvidence Tightened()
    {
        if (Floor <= Ceiling)
        {
            return this with { Limit = Math.Min(Limit, Ceiling - Floor) };
        }

        var ceiling = IsProven ? Floor : Math.Max(Floor, Highest);
        return this with { Ceiling = ceiling, Limit = ceiling - Floor };
    }
}

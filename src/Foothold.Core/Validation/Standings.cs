using Foothold.Core.Objectives;
using Foothold.Core.Simulation;

namespace Foothold.Core.Validation;

/// <summary>What some futures show of one plan's score.</summary>
/// <param name="Terms">By measure. See <see cref="IStatistic.Terms"/>.</param>
/// <param name="LeastTerm">No future could have given less.</param>
internal sealed record Score(Moments[] Terms, double LeastTerm = 0)
{
    public double Value => Math.Max(0, Worst.Mean);

    public int Futures => Terms[0].Count;

    /// <summary>The terms of the measure that makes the score.</summary>
    public Moments Worst => Terms.MinBy(terms => terms.Mean) ?? Moments.None;

    /// <summary>Whichever measure is truly the least, its own limit holds.</summary>
    public double LowerLimit(RiskShare risk) => Math.Max(0, Terms.Min(terms => risk.LowerLimit(terms, LeastTerm)));

    public Score With(Score more) =>
        new([.. Terms.Zip(more.Terms, (one, other) => one.With(other))], Math.Min(LeastTerm, more.LeastTerm));

    /// <summary>
    /// The least of several means over a few futures tends to lie below the least of their expectations. This limits
    /// by what share, for a plan whose values vary as this one's do. It is 0 for one measure.
    /// </summary>
    public double Understatement(int futures) =>
        Statistics.MeanOfHighest(Terms.Length)
        * Terms.Max(terms => terms.Mean > 0 ? Math.Sqrt(terms.Variance / futures) / terms.Mean : 0);
}

/// <summary>A race, judged by an objective.</summary>
internal sealed class Standings
{
    /// <param name="race">Of one future at least.</param>
    public Standings(Race race, Objective objective)
    {
        var statistic = objective.Statistic;
        var terms = Array.ConvertAll(race.Values, measures => Array.ConvertAll(measures, statistic.Terms));
        Terms = Array.ConvertAll(terms, measures => measures.MinBy(one => one.Sum()) ?? []);
        Scores = Array.ConvertAll(terms, measures => new Score(
            Array.ConvertAll(measures, Moments.Of),
            statistic.LeastTerm(measures.Max(one => one.Max()))
        ));
        Leads = Array.ConvertAll(Terms, own => Moments.Of(own.Zip(Terms[0], (term, first) => term - first)));
        HasTrueLeads = objective.IsPlain;
    }

    /// <summary>By plan and future: the terms of its worst measure.</summary>
    public double[][] Terms { get; }

    public Score[] Scores { get; }

    /// <summary>By plan: its terms less the first plan's.</summary>
    public Moments[] Leads { get; }

    /// <summary>The leads have no bias, so a confidence limit may rest on them.</summary>
    public bool HasTrueLeads { get; }

    /// <summary>
    /// The plan with the greatest lead, of those ahead by this many standard errors; or else the first.
    /// </summary>
    /// <param name="share">
    /// Of the first plan's score, by which the winner must lead besides. The default is for rounding.
    /// </param>
    public int Winner(double errors, double share = 1e-12)
    {
        bool IsAhead(Moments lead) => lead.Mean > (errors * lead.StandardError) + (share * Scores[0].Value);
        return Enumerable
            .Range(0, Leads.Length)
            .Where(plan => plan == 0 || IsAhead(Leads[plan]))
            .MaxBy(plan => Leads[plan].Mean);
    }
}

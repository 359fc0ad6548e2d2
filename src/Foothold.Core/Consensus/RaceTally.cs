using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>Some plans scored on the same futures, so that the luck they share cancels out.</summary>
/// <param name="Values">By plan.</param>
/// <param name="Leads">By plan: its value less the first plan's.</param>
internal sealed record RaceTally(Moments[] Values, Moments[] Leads)
{
    public int Futures => Values[0].Count;

    /// <summary>Scores the plans on <paramref name="count"/> futures, or fewer if it is stopped.</summary>
    public static RaceTally Run(PlanSpace space, int[][] plans, FutureSeries futures, int count, Effort effort)
    {
        var pass = new ScoringPass(space, plans, effort);
        var tally = Empty(plans.Length);
        var values = new double[plans.Length];
        for (var done = 0; done < count && !effort.Stopped; done++)
        {
            pass.Run(futures.Next(), values);
            tally.Add(values);
        }

        return tally;
    }

    public static RaceTally Empty(int plans) =>
        new([.. Enumerable.Repeat(Moments.None, plans)], [.. Enumerable.Repeat(Moments.None, plans)]);

    public static RaceTally Sum(int plans, IEnumerable<RaceTally> parts) =>
        parts.Aggregate(Empty(plans), (sum, part) =>
            new RaceTally(
                [.. sum.Values.Zip(part.Values, (one, other) => one.With(other))],
                [.. sum.Leads.Zip(part.Leads, (one, other) => one.With(other))]
            )
        );

    /// <param name="values">By plan, in one more future.</param>
    public void Add(ReadOnlySpan<double> values)
    {
        for (var plan = 0; plan < values.Length; plan++)
        {
            Values[plan] = Values[plan].With(values[plan]);
            Leads[plan] = Leads[plan].With(values[plan] - values[0]);
        }
    }

    /// <summary>
    /// The plan with the greatest lead, of those ahead by this many standard errors; or else the first.
    /// </summary>
    /// <param name="share">
    /// Of the first plan's value, by which the winner must lead besides. The default is for rounding.
    /// </param>
    public int Winner(double errors, double share = 1e-12)
    {
        return Enumerable
            .Range(0, Leads.Length)
            .Where(plan =>
                plan == 0 || Leads[plan].Mean > (errors * Leads[plan].StandardError) + (share * Values[0].Mean)
            )
            .MaxBy(plan => Leads[plan].Mean);
    }
}

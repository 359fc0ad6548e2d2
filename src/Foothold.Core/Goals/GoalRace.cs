using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Goals;

/// <summary>A plan's score. On fixed samples it is exact, and its limits equal it.</summary>
/// <param name="Low">A lower confidence limit, as <paramref name="High"/> is an upper one.</param>
/// <param name="Means">By measure.</param>
/// <param name="Variance">Of one future's term.</param>
internal sealed record GoalPlan(int[] Lots, double Score, double Low, double High, double[] Means, double Variance)
{
    /// <summary>Its score less that of the race's first plan, less a standard error.</summary>
    public double Lead { get; init; }

    public bool MeetsTargets => Low >= Goal.Met;
}

/// <summary>Scores up to 64 plans under a goal, on the same futures.</summary>
internal static class GoalRace
{
    /// <param name="count">Of fresh futures. Fixed samples are all taken, whatever stops.</param>
    /// <param name="risk">That a limit does not hold.</param>
    public static GoalPlan[] Run(
        PlanSpace space,
        Goal goal,
        IReadOnlyList<int[]> plans,
        FutureSeries futures,
        int count,
        double risk,
        Effort effort
    )
    {
        const int FewestFutures = 16;
        var pass = new ScoringPass(space, plans, effort);
        var latest = new double[goal.Measures * plans.Count];
        var values = Array.ConvertAll(latest, _ => new List<double>());
        for (
            var done = 0;
            done < (futures.Count ?? count) && (futures.Count is not null || done < FewestFutures || !effort.Stopped);
            done++
        )
        {
            pass.Run(futures.Next(), latest, goal.IsBySpecies ? plans.Count : 0);
            for (var i = 0; i < latest.Length; i++)
            {
                values[i].Add(latest[i]);
            }
        }

        double[][] ValuesOf(int plan) =>
            [.. Enumerable.Range(0, goal.Measures).Select(measure => values[(measure * plans.Count) + plan].ToArray())];
        double Margin(Moments moments) => futures.Count is null ? moments.Margin(risk) : 0;
        var first = goal.Terms(ValuesOf(0));
        return [.. plans.Select((lots, plan) => Of(lots, ValuesOf(plan)))];

        GoalPlan Of(int[] lots, double[][] own)
        {
            var terms = goal.Terms(own);
            var leads = Moments.Of(terms.Zip(first, (term, other) => term - other));

            // Whichever species is truly the worst off, its own limit holds.
            Moments[] parts = goal.IsBySpecies
                ?
                [
                    .. own.Select(
                        (series, species) => Moments.Of(series.Select(value => value / goal.Targets[species]))
                    ),
                ]
                : [Moments.Of(terms)];
            var score = goal.Score(own);
            var least = parts.Min(part => part.Mean);
            return new GoalPlan(
                lots,
                score,
                score + parts.Min(part => part.Mean - least - Margin(part)),
                score + parts.Min(part => part.Mean - least + Margin(part)),
                Array.ConvertAll(own, series => series.Average()),
                parts.Max(part => part.Variance)
            )
            {
                Lead = leads.Mean - (futures.Count is null ? leads.StandardError : 0),
            };
        }
    }
}

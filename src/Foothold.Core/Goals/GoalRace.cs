using Foothold.Core.Relaxation;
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

    /// <summary>By measure: an upper limit on its mean. All of them hold together.</summary>
    public double[]? MeansAtMost { get; init; }

    public bool MeetsTargets => Low >= Goal.Met;
}

/// <summary>Scores up to 64 plans under a goal, on the same futures.</summary>
internal static class GoalRace
{
    /// <param name="count">Of fresh futures. Fixed samples are all taken, whatever stops.</param>
    /// <param name="risk">For each plan's lower limit.</param>
    /// <param name="upperRisk">For each plan's upper limit. Without it, that is infinite on fresh futures.</param>
    public static GoalPlan[] Run(
        PlanSpace space,
        Goal goal,
        IReadOnlyList<int[]> plans,
        FutureSeries futures,
        int count,
        RiskShare risk,
        Effort effort,
        RiskShare? upperRisk = null
    )
    {
        const int FewestFutures = 2;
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
        var isExact = futures.Count is not null;
        var first = goal.Terms(ValuesOf(0));
        return [.. plans.Select((lots, plan) => Of(lots, ValuesOf(plan)))];

        GoalPlan Of(int[] lots, double[][] own)
        {
            var terms = goal.Terms(own);
            var leads = Moments.Of(terms.Zip(first, (term, other) => term - other));
            var moments = Array.ConvertAll(own, Moments.Of);
            var means = Array.ConvertAll(own, series => series.Average());
            var score = goal.Score(own);
            var atMost =
                isExact ? means
                : upperRisk is { } share ? UpperLimits(space.Map, goal, moments, share)
                : null;
            var high = atMost is null ? double.PositiveInfinity : goal.UpperLimit(atMost);
            var variance = goal.IsBySpecies
                ? moments.Select((one, species) => one.Variance / Math.Pow(goal.Targets[species], 2)).Max()
                : Moments.Of(terms).Variance;
            return new GoalPlan(
                lots,
                score,
                isExact ? score : goal.LowerLimit(own, risk),
                isExact ? score : high,
                means,
                variance
            )
            {
                Lead = leads.Mean - (isExact ? 0 : leads.StandardError),
                MeansAtMost = atMost,
            };
        }
    }

    private static double[] UpperLimits(SiteMap map, Goal goal, Moments[] values, RiskShare risk)
    {
        double Highest(int measure) =>
            HighestValue.OfEverything(map, goal.IsBySpecies ? HighestValue.Alone(measure, goal.Measures) : null);
        return [.. values.Select((one, measure) => risk.Among(goal.Measures).UpperLimit(one, Highest(measure)))];
    }
}

namespace Foothold.Core.Objectives;

/// <summary>Where a linearisation stands. These are the objective's own multipliers.</summary>
/// <param name="Measures">They sum to 1.</param>
/// <param name="Samples">
/// By measure and fixed sample, with a mean of 1. Empty on fresh futures, or if all count alike.
/// </param>
internal sealed record ObjectiveWeights(double[] Measures, double[][] Samples)
{
    public static ObjectiveWeights Mean(IReadOnlyList<ObjectiveWeights> all) =>
        new(
            Vectors.Mean([.. all.Select(one => one.Measures)]),
            [.. all[0].Samples.Select((_, measure) => Vectors.Mean([.. all.Select(one => one.Samples[measure])]))]
        );
}

/// <summary>
/// Makes an objective linear, one future at a time: it gives each measure a factor, such that over a whole sweep the
/// mean of the weighted values is not below any plan's score. The factors move towards the measures and the futures
/// that turn out worst, where that mean meets the score. The search and the cuts share it. For one thread.
/// </summary>
internal sealed class Linearisation
{
    // No measure's weight falls so low that it cannot come back.
    private const double LeastWeight = 1e-3;

    // Fresh futures between two steps of the measures' weights, and the most that a statistic may ask for then.
    private const int FewestPerStep = 8;
    private const int MostPerStep = 128;

    // A search follows a plan that keeps changing, so it forgets soon and keeps its pace.
    private const int SearchSweep = 50;
    private const double SearchPace = 0.03;

    // What the uncounted futures count for in a search. In the worst the species may be gone, and show no way to go.
    private const double LeastInSearch = 0.03;

    private readonly IStatistic statistic;
    private readonly ObjectiveWeights weights;
    private readonly Func<double, double>[] inTurn;
    private readonly double[][] values;
    private readonly double[] factors;
    private readonly double[] totals;
    private readonly List<ObjectiveWeights> used = [];
    private double sweeps;
    private int place;

    private Linearisation(Objective objective, int sweep, bool keepsSampleWeights, ObjectiveWeights? start)
    {
        statistic = objective.Statistic;
        Sweep = sweep;
        factors = new double[objective.Measures];
        totals = new double[objective.Measures];
        values = Array.ConvertAll(factors, _ => new double[sweep]);
        inTurn = keepsSampleWeights ? [] : Array.ConvertAll(factors, _ => statistic.WeighInTurn(sweep));
        var samples = start?.Samples is [var known, ..] && known.Length == sweep ? start.Samples : null;
        weights = new(
            [.. start?.Measures ?? Array.ConvertAll(factors, _ => 1.0 / factors.Length)],
            keepsSampleWeights
                ? [.. values.Select((_, measure) => samples?[measure].ToArray() ?? [.. Enumerable.Repeat(1.0, sweep)])]
                : []
        );
    }

    /// <summary>How many futures make a sweep.</summary>
    public int Sweep { get; }

    /// <summary>The mean of the weights over the whole sweeps so far.</summary>
    public ObjectiveWeights Reached => used.Count == 0 ? weights : ObjectiveWeights.Mean(used);

    private bool IsForSearch { get; init; }

    /// <summary>Its factors only steer, and make no bound.</summary>
    public static Linearisation ForSearch(Objective objective) =>
        new(objective, SearchSweep, keepsSampleWeights: false, null) { IsForSearch = true };

    /// <param name="samples">How many futures repeat; null for fresh ones.</param>
    /// <param name="start">Null for even weights.</param>
    /// <param name="earlierPasses">The steps shrink with their number.</param>
    public static Linearisation ForCuts(
        Objective objective,
        int? samples,
        int passes,
        ObjectiveWeights? start,
        double earlierPasses
    )
    {
        var wanted = objective.Statistic.Sweep;
        wanted = objective.Measures == 1 ? wanted : Math.Clamp(wanted, FewestPerStep, MostPerStep);
        var sweep = samples ?? Math.Max(1, passes / (int)Math.Ceiling((double)passes / wanted));
        return new(objective, sweep, samples is not null && objective.Statistic.Sweep > 1, start)
        {
            sweeps = earlierPasses / sweep,
        };
    }

    /// <param name="seen">By measure: the value in the next future.</param>
    /// <returns>By measure. Valid until the next call.</returns>
    public double[] FactorsFor(ReadOnlySpan<double> seen)
    {
        for (var measure = 0; measure < factors.Length; measure++)
        {
            var weight = inTurn is [] ? weights.Samples[measure][place] : inTurn[measure](seen[measure]);
            weight = IsForSearch ? Math.Max(weight, LeastInSearch) : weight;
            factors[measure] = weights.Measures[measure] * weight;
            totals[measure] += weight * seen[measure];
            values[measure][place] = seen[measure];
        }

        place = (place + 1) % Sweep;
        if (IsForSearch)
        {
            MoveMeasures(SearchPace);
        }
        else if (place == 0 && (factors.Length > 1 || weights.Samples is not []))
        {
            EndSweep(pace: 1 / Math.Sqrt(++sweeps + 1));
        }

        return factors;
    }

    private void EndSweep(double pace)
    {
        used.Add(new([.. weights.Measures], [.. weights.Samples.Select(samples => samples.ToArray())]));
        foreach (var (samples, seen) in weights.Samples.Zip(values))
        {
            foreach (var (sample, worst) in statistic.Weights(seen).Index())
            {
                samples[sample] = double.Lerp(samples[sample], worst, pace);
            }
        }

        MoveMeasures(2 * pace);
    }

    // An exponentiated gradient step on what was seen since the last.
    private void MoveMeasures(double pace)
    {
        var own = weights.Measures;
        var mean = Vectors.Dot(own, totals);
        for (var measure = 0; measure < own.Length && mean > 0; measure++)
        {
            var shortfall = Math.Max(-1, 1 - (totals[measure] / mean));
            own[measure] = Math.Max(LeastWeight, own[measure] * Math.Exp(pace * shortfall));
        }

        var sum = own.Sum();
        for (var measure = 0; measure < own.Length; measure++)
        {
            own[measure] /= sum;
        }

        Array.Clear(totals);
    }
}

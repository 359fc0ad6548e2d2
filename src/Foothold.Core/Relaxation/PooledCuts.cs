using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Validation;

namespace Foothold.Core.Relaxation;

/// <summary>A relaxation as the fan-ins have pooled it so far.</summary>
/// <param name="Point">The mean of the tasks' copies.</param>
/// <param name="Cut">A weighted mean of all cuts, in which the later, tighter ones count for more.</param>
/// <param name="Measures">The weights of the objective's measures in that mean.</param>
internal sealed record PooledCuts(RelaxedPoint Point, LinearCut Cut, double[] Measures)
{
    // Fewer cuts than this say too little of their spread.
    private const int FewestCuts = 8;

    /// <summary>Null until a task has made cuts.</summary>
    public Multipliers? Multipliers { get; init; }

    public long Cuts { get; init; }

    /// <summary>The sums, over the cuts, of their weights and of the squares of those.</summary>
    public double Weight { get; init; }

    public double SquaredWeight { get; init; }

    /// <summary>Of the last iteration's cuts. See <see cref="CutBatch.Values"/>.</summary>
    public Moments Values { get; init; } = Moments.None;

    /// <summary>Of all cuts so far. See <see cref="CutBatch.Attainable"/>.</summary>
    public Moments Attainable { get; init; } = Moments.None;

    /// <summary>See <see cref="CutBatch.Nodes"/>.</summary>
    public long Nodes { get; init; }

    /// <summary>See <see cref="CutBatch.Work"/>.</summary>
    public long Work { get; init; }

    /// <summary>How many equally weighted cuts would make as precise a mean.</summary>
    public double EffectiveCuts => Weight == 0 ? 0 : Weight * Weight / SquaredWeight;

    public static PooledCuts None(Problem problem, double highest) =>
        new(
            RelaxedPoint.Even(problem.Market),
            new LinearCut(highest, new float[problem.Lots], highest),
            new double[problem.Objective.Measures]
        );

    /// <summary>On the futures that the cuts were made from, no plan scores more.</summary>
    public double Maximum(Market market) => Cut.Maximum(market, Multipliers?.Prices[..market.Rows.Length]);

    /// <summary>
    /// On fresh futures: an upper limit on the true score of any plan. The cut bounds every plan's score on its own
    /// futures, and the best plan's score there differs from its true one by chance alone.
    /// </summary>
    /// <remarks>
    /// Which plan that is, and so its spread, is not known. It is taken as the greatest of three: the best known
    /// plan's, the relaxation's, and that of buying everything, which shows any prize that only a rival would reach.
    /// Where prizes do not count, the last is scaled down to the bound.
    /// </remarks>
    /// <param name="bound">See <see cref="Maximum"/>.</param>
    /// <param name="highest">By measure. See <see cref="HighestValue"/>.</param>
    public double UpperLimit(double bound, double[] highest, Score? best, IStatistic statistic, RiskShare risk)
    {
        var top = Vectors.Dot(Measures, highest);
        if (EffectiveCuts < FewestCuts || bound >= top)
        {
            return highest.Min();
        }

        var spread = best?.Terms.Zip(Measures, (terms, weight) => weight * Math.Sqrt(terms.Variance)).Sum() ?? 0;
        var scale = statistic.CountsPrizes || Attainable.Mean <= bound ? 1 : bound / Attainable.Mean;
        var variance = Math.Max(spread * spread, Math.Max(Values.Variance, scale * scale * Attainable.Variance));

        // No terms within their range can vary more than this (Bhatia and Davis 2000).
        variance = Math.Min(variance, (bound - statistic.LeastTerm(top)) * (top - bound));
        var count = (int)Math.Min(int.MaxValue, EffectiveCuts);
        return Math.Min(highest.Min(), risk.UpperLimit(new Moments(count, bound, variance * (count - 1)), top));
    }

    /// <summary>With an iteration's cuts in the mean.</summary>
    public PooledCuts With(IReadOnlyList<CutBatch> batches)
    {
        var values = Moments.Of(batches.Select(batch => batch.Values));
        var each = Math.Pow(Cuts + values.Count, 1.5);
        var weight = Weight + (each * values.Count);
        var measures = Array.ConvertAll(Measures, earlier => earlier * Weight / weight);
        foreach (var batch in batches)
        {
            Vectors.AddTo(measures, batch.Multipliers.Weights.Measures, each * batch.Values.Count / weight);
        }

        return this with
        {
            Cut = LinearCut.Mean([(Cut, Weight), (CutBatch.MeanCut(batches), each * values.Count)]),
            Measures = measures,
            Cuts = Cuts + values.Count,
            Weight = weight,
            SquaredWeight = SquaredWeight + (each * each * values.Count),
            Values = values,
            Attainable = Attainable.With(Moments.Of(batches.Select(batch => batch.Attainable))),
            Nodes = batches.Max(batch => batch.Nodes),
            Work = (long)batches.Average(batch => batch.Work),
        };
    }
}

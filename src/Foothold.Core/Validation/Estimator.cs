namespace Foothold.Core.Validation;

/// <summary>The parameter draws of one species, as some futures met them.</summary>
/// <param name="Pairs">How many mirrored pairs of draws there are.</param>
/// <param name="PairOf">By future.</param>
internal sealed record DrawsMet(int Pairs, int[] PairOf);

/// <summary>Means and chances over some fresh futures, with 95% intervals.</summary>
/// <remarks>
/// Uncertain parameters are stood for by a few draws, which the search has met too. More futures do not shrink the
/// error of that, so an interval is widened by the spread between the draws. A pair's linear errors cancel.
/// </remarks>
/// <param name="draws">Of each species whose parameters are uncertain.</param>
internal sealed class Estimator(IReadOnlyList<DrawsMet> draws)
{
    // With fewer futures that repeat a pair, the spread between pairs cannot be told from that within them.
    private const int FewestRepeats = 8;

    /// <param name="values">By future. Their mean cannot be negative, though some of them may be.</param>
    public Estimate Mean(double[] values)
    {
        var estimate = Widened(Statistics.Estimate(values), values);
        return estimate with { Low = Math.Max(Math.Min(0, estimate.Mean), estimate.Low) };
    }

    public Estimate Difference(double[] first, double[] second)
    {
        double[] differences = [.. first.Zip(second, (one, other) => one - other)];
        return Widened(Statistics.Estimate(differences), differences);
    }

    /// <param name="hits">By future.</param>
    public Estimate Chance(bool[] hits)
    {
        var wilson = Statistics.Proportion(hits.Count(hit => hit), hits.Length);
        var estimate = Widened(wilson, Array.ConvertAll(hits, hit => hit ? 1.0 : 0));
        return estimate with { Low = Math.Max(0, estimate.Low), High = Math.Min(1, estimate.High) };
    }

    // One-way analysis of variance, with groups of unequal sizes.
    private static double VarianceBetween(DrawsMet met, double[] values, Moments all)
    {
        var groups = values.Index().GroupBy(one => met.PairOf[one.Index], one => one.Item).Select(Moments.Of).ToList();
        var repeats = values.Length - groups.Count;
        if (groups.Count < 2 || repeats < FewestRepeats)
        {
            return all.Variance;
        }

        var scatterWithin = groups.Sum(group => group.Scatter);
        var explained = all.Scatter - scatterWithin - ((groups.Count - 1) * scatterWithin / repeats);
        var spread = values.Length - (groups.Sum(group => (double)group.Count * group.Count) / values.Length);
        return Math.Clamp(explained / spread, 0, all.Variance);
    }

    private Estimate Widened(Estimate estimate, double[] values)
    {
        if (draws.Count == 0)
        {
            return estimate;
        }

        var all = Moments.Of(values);
        var fewest = draws.Min(met => met.Pairs);
        var variance = Math.Min(all.Variance / fewest, draws.Sum(met => VarianceBetween(met, values, all) / met.Pairs));
        var more = Statistics.Student(Math.Max(1, fewest - 1), 0.025) * Math.Sqrt(variance);
        return estimate with
        {
            Low = estimate.Mean - double.Hypot(estimate.Mean - estimate.Low, more),
            High = estimate.Mean + double.Hypot(estimate.High - estimate.Mean, more),
        };
    }
}

namespace Foothold.Core.Objectives;

/// <summary>The mean over the worst share of the futures: their conditional value at risk.</summary>
/// <param name="share">Above 0, and below 1.</param>
internal sealed class TailMean(double share) : IStatistic
{
    // How many of the latest values a future is ranked among.
    private const int MostRemembered = 256;

    // Its multiples, less their whole parts, spread evenly from 0 to 1.
    private const double GoldenRatio = 0.6180339887498949;

    public bool CountsPrizes => false;

    /// <summary>Short sweeps cannot tell which futures are the worst, and so weigh better ones.</summary>
    public int Sweep => 1024;

    /// <summary>Those of Rockafellar and Uryasev (2000).</summary>
    public double[] Terms(double[] values)
    {
        var edge = values.Order().ElementAtOrDefault((int)(share * values.Length));
        return Array.ConvertAll(values, value => edge - (Math.Max(0, edge - value) / share));
    }

    public double LeastTerm(double highest) => highest - (highest / share);

    public double[] Weights(double[] values)
    {
        var weights = new double[values.Length];
        foreach (var (rank, future) in Enumerable.Range(0, values.Length).OrderBy(future => values[future]).Index())
        {
            weights[future] = Math.Clamp((share * values.Length) - rank, 0, 1) / share;
        }

        return weights;
    }

    /// <summary>
    /// A sweep has a quota of futures to count. One is counted if it ranks within the share of those still to come that
    /// the quota has room for, which uses the quota up exactly.
    /// </summary>
    public Func<double, double> WeighInTurn(int sweep)
    {
        var recent = new double[Math.Min(sweep, MostRemembered)];
        var seen = 0;
        var quota = 0.0;
        return value =>
        {
            quota = seen % sweep == 0 ? share * sweep : quota;
            var toCome = sweep - (seen % sweep);
            var rank = RankOf(value, recent.AsSpan(0, Math.Min(seen, recent.Length)), (seen + 1) * GoldenRatio % 1);
            var counted = rank * toCome < quota ? Math.Min(1, quota) : Math.Max(0, quota - (toCome - 1));
            quota -= counted;
            recent[seen++ % recent.Length] = value;
            return counted / share;
        };
    }

    // From 0 to below 1. The draw places it among the values that equal it.
    private static double RankOf(double value, ReadOnlySpan<double> others, double draw)
    {
        var below = 0;
        foreach (var other in others)
        {
            below += other < value ? 1 : 0;
        }

        return (below + (draw * (others.Count(value) + 1))) / (others.Length + 1);
    }
}

using System.Runtime.CompilerServices;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Relaxation;

/// <summary>What one task's share of the futures says of the relaxation.</summary>
/// <param name="Cut">The mean of its cuts.</param>
/// <param name="Values">By future: the terms of the cuts, each at the point that it was made for.</param>
/// <param name="Attainable">Likewise, of <see cref="BlockerPass.Attainable"/>.</param>
internal sealed record CutBatch(
    LinearCut Cut,
    RelaxedPoint Point,
    Multipliers Multipliers,
    Moments Values,
    Moments Attainable
)
{
    /// <summary>How many fixed samples it stands for. Null for fresh futures.</summary>
    public int? Samples { get; init; }

    /// <summary>Pairs of site and year in one of its futures.</summary>
    public long Nodes { get; init; }

    /// <summary>For each future, in units of <see cref="Effort"/>.</summary>
    public long Work { get; init; }

    public static LinearCut MeanCut(IEnumerable<CutBatch> batches) =>
        LinearCut.Mean([.. batches.Select(batch => (batch.Cut, (double)(batch.Samples ?? batch.Values.Count)))]);
}

/// <summary>Subgradient ascent on one task's copy of the fractional plan, a future a step. It runs once.</summary>
/// <remarks>
/// The bound comes from the mean of the cuts, and is tight when no lot's mean slope is far from its price. Each step
/// adds the difference to the lot's level, so the later cuts make up for the errors of the earlier ones.
/// </remarks>
internal sealed class CutAscent
{
    // The first step's size, in levels, for a slope of the usual size. Steps shrink with the root of their number.
    private const double FirstStep = 0.3;

    // How far a level may run past 0 or 1. It keeps a lot that only a few futures want from flickering.
    private const double Overrun = 0.3;

    // The steps over which a lot's scale is averaged.
    private const double ScaleSteps = 1000;

    private readonly Problem problem;
    private readonly Effort effort;
    private readonly ObjectiveWeights? firstWeights;
    private readonly RowPrices prices;
    private readonly double[] levels;
    private readonly double[] scales;
    private readonly double[] point;
    private readonly double[] slopes;
    private readonly double[] rates;

    // The lots that some cut has held, or that a row needs. The others are not bought, and cost no work.
    private readonly List<int> active = [];
    private readonly bool[] isKnown;
    private double steps;

    /// <param name="multipliers">Null at first.</param>
    /// <param name="budget">Where the cuts should be tight. They hold for the whole budget all the same.</param>
    public CutAscent(
        Problem problem,
        RelaxedPoint start,
        Multipliers? multipliers,
        Effort effort,
        double budget = double.PositiveInfinity
    )
    {
        var market = problem.Market.Within(budget);
        this.problem = problem;
        this.effort = effort;
        firstWeights = multipliers?.Weights;
        prices = new RowPrices(market, multipliers?.Prices);
        levels = Array.ConvertAll(start.Levels, level => (double)level);
        scales = Array.ConvertAll(start.Scales, scale => (double)scale);
        point = start.Shares();
        slopes = new double[market.Lots];
        rates = new double[market.Lots];
        steps = start.Steps;
        isKnown = Array.ConvertAll(market.Everything, lot => !market.Affords(lot));
        foreach (var lot in market.Everything)
        {
            point[lot] = isKnown[lot] ? 0 : point[lot];
            if (scales[lot] > 0 || market.Table.MeetsSomeRow(lot))
            {
                Activate(lot);
            }
        }
    }

    /// <summary>See <see cref="Multipliers.Clusters"/>. They steer the point, and are in no cut.</summary>
    public float[]? ClusterPrices { get; init; }

    /// <param name="passes">For fixed samples, a multiple of their number.</param>
    /// <returns>Null if it was stopped within its first sweep.</returns>
    public CutBatch? Run(FutureSeries futures, int passes, bool isQuick)
    {
        var pass = new BlockerPass(problem, isQuick, effort);
        var linearisation = Linearisation.ForCuts(problem.Objective, futures.Count, passes, firstWeights, steps);
        var sums = new double[problem.Lots];
        var kept = new double[problem.Lots];
        var before = effort.Spent;
        List<(double Constant, double Cap, double[] Values, double[] Attainable)> cuts = [];
        while (cuts.Count < passes - (passes % linearisation.Sweep) && !effort.Stopped)
        {
            pass.Run(point, futures.Next());
            var factors = linearisation.FactorsFor(pass.Values);
            cuts.Add(
                (
                    pass.AddCut(factors, slopes),
                    Vectors.Dot(factors, pass.Attainable),
                    [.. pass.Values],
                    [.. pass.Attainable]
                )
            );
            if (factors.Any(factor => factor > 0))
            {
                Absorb(sums);
                Step();
            }

            // Only whole sweeps make a bound.
            if (cuts.Count % linearisation.Sweep == 0)
            {
                sums.CopyTo(kept, 0);
            }
        }

        var work = (effort.Spent - before) / Math.Max(1, cuts.Count);
        cuts = cuts[..^(cuts.Count % linearisation.Sweep)];
        if (cuts.Count == 0)
        {
            return null;
        }

        var weights = linearisation.Reached;
        return new CutBatch(
            LinearCut.OfSums(cuts.Sum(cut => cut.Constant), kept, cuts.Sum(cut => cut.Cap), cuts.Count),
            new RelaxedPoint(Singles(levels), Singles(scales), steps),
            new Multipliers(prices.Prices, weights),
            WeightedTerms(cuts.ConvertAll(cut => cut.Values), weights.Measures),
            WeightedTerms(cuts.ConvertAll(cut => cut.Attainable), weights.Measures)
        )
        {
            Samples = futures.Count,
            Nodes = pass.Nodes,
            Work = work,
        };
    }

    private static float[] Singles(double[] numbers) => Array.ConvertAll(numbers, number => (float)number);

    private Moments WeightedTerms(List<double[]> futures, double[] weights)
    {
        var sums = new double[futures.Count];
        foreach (var (measure, weight) in weights.Index())
        {
            Vectors.AddTo(
                sums,
                problem.Objective.Statistic.Terms([.. futures.Select(values => values[measure])]),
                weight
            );
        }

        return Moments.Of(sums);
    }

    private void Activate(int lot)
    {
        if (!isKnown[lot])
        {
            isKnown[lot] = true;
            active.Add(lot);
            prices.Add(lot);
        }
    }

    // Adds the latest slopes to the sums.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(double[] sums)
    {
        var value = 0.0;
        for (var lot = 0; lot < slopes.Length; lot++)
        {
            if (slopes[lot] != 0)
            {
                sums[lot] += slopes[lot];
                value += slopes[lot] * point[lot];
                Activate(lot);
            }
        }

        prices.Begin(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        steps++;
        var charges = prices.Charges;
        var ownPrices = ClusterPrices;
        var size = FirstStep / Math.Sqrt(steps);
        var pace = 1 / Math.Min(steps, ScaleSteps);
        foreach (var lot in active)
        {
            var profit = slopes[lot] - (ownPrices?[lot] ?? 0) - charges[lot];
            scales[lot] = Math.Max(1e-30, scales[lot] + (pace * ((profit * profit) - scales[lot])));
            rates[lot] = size / (Math.Sqrt(scales[lot]) + (0.1 * Math.Abs(charges[lot])));
            levels[lot] += rates[lot] * profit;
        }

        effort.Spend(prices.Settle(levels, rates) + (15L * active.Count) + (2L * slopes.Length));
        foreach (var lot in active)
        {
            levels[lot] = Math.Clamp(levels[lot], -Overrun, 1 + Overrun);
            point[lot] = Math.Clamp(levels[lot], 0, 1);
        }

        Array.Clear(slopes);
    }
}

using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Relaxation;

/// <summary>What one task's share of the futures says of the relaxation.</summary>
/// <param name="Cut">The mean of its cuts.</param>
/// <param name="Values">Each cut's value at the point that it was made for.</param>
/// <param name="Nodes">Pairs of site and year in one of its futures.</param>
/// <param name="Work">For each cut, in units of <see cref="Effort"/>.</param>
internal sealed record CutBatch(LinearCut Cut, RelaxedPoint Point, Moments Values, long Nodes, long Work)
{
    /// <summary>See <see cref="BlockerPass.Attainable"/>.</summary>
    public Moments Attainable { get; init; } = Moments.None;

    /// <summary>By species: what its weights were multiplied by, on average. Null for 1.</summary>
    public double[]? Factors { get; init; }
}

/// <summary>Subgradient ascent on one task's copy of the fractional plan, a future a step.</summary>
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

    private readonly PlanSpace space;
    private readonly Effort effort;
    private readonly BudgetShares budget;
    private readonly double[] levels;
    private readonly double[] scales;
    private readonly double[] point;
    private readonly double[] slopes;
    private readonly double[] rates;

    // The lots that some cut has held. The others are not bought, and cost no work.
    private readonly List<int> active;
    private readonly bool[] isKnown;
    private double price;
    private double steps;

    public CutAscent(PlanSpace space, RelaxedPoint start, Effort effort)
    {
        var market = space.Market;
        this.space = space;
        this.effort = effort;
        budget = new BudgetShares(market, start.CapWeight, start.LimitWeights);
        levels = Array.ConvertAll(start.Levels, level => (double)level);
        scales = Array.ConvertAll(start.Scales, scale => (double)scale);
        point = start.Shares();
        slopes = new double[market.Lots];
        rates = new double[market.Lots];
        active = [.. market.Everything.Where(lot => scales[lot] > 0)];
        isKnown = Array.ConvertAll(market.Everything, lot => scales[lot] > 0 || !market.Affords(lot));
        price = start.Price;
        steps = start.Steps;
    }

    /// <summary>
    /// By lot: what this copy pays for it besides its price. They steer the point, and are in no cut.
    /// </summary>
    public float[]? Multipliers { get; init; }

    /// <param name="passes">For fixed samples, a multiple of their number.</param>
    /// <returns>Null if it was stopped before one cut, or for fixed samples before one of each.</returns>
    public CutBatch? Run(FutureSeries futures, int passes, bool isQuick)
    {
        var pass = new BlockerPass(space, isQuick, effort);
        var attainable = Moments.None;
        var batch = Run(Cut, passes, futures.Count ?? 1);
        return batch is null ? null : batch with { Nodes = pass.Nodes, Attainable = attainable };

        double Cut(double[] at, double[] found)
        {
            var constant = pass.Run(at, futures.Next(), found);
            attainable = attainable.With(pass.Attainable);
            return constant;
        }
    }

    /// <param name="cut">As <see cref="BlockerPass.Run"/>, with a future of its own choice.</param>
    /// <param name="sweepLength">The cuts make a bound only in whole sweeps of this many.</param>
    public CutBatch? Run(Func<double[], double[], double> cut, int passes, int sweepLength)
    {
        var sums = new double[space.Lots];
        var sweep = new double[space.Lots];
        var constant = 0.0;
        var sweepConstant = 0.0;
        var counted = 0;
        var values = Moments.None;
        var before = effort.Spent;
        while (values.Count < passes && !effort.Stopped)
        {
            var own = cut(point, slopes);
            sweepConstant += own;
            values = values.With(own + Absorb(sweep));
            Step();

            // Fixed samples must count equally, so only whole sweeps over them are kept.
            if (values.Count % sweepLength == 0)
            {
                constant = sweepConstant;
                counted = values.Count;
                sweep.CopyTo(sums, 0);
            }
        }

        if (counted == 0)
        {
            return null;
        }

        var reached = new RelaxedPoint(Singles(levels), Singles(scales), price, budget.CapWeight, steps)
        {
            LimitWeights = budget.LimitWeights is [] ? null : budget.LimitWeights,
        };
        var work = (effort.Spent - before) / values.Count;
        return new CutBatch(LinearCut.OfSums(constant, sums, counted), reached, values, Nodes: 0, work);
    }

    private static float[] Singles(double[] numbers) => Array.ConvertAll(numbers, number => (float)number);

    // Adds the latest slopes to the sums, and returns their value at the point.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Absorb(double[] sums)
    {
        var value = 0.0;
        for (var lot = 0; lot < slopes.Length; lot++)
        {
            if (slopes[lot] != 0)
            {
                sums[lot] += slopes[lot];
                value += slopes[lot] * point[lot];
                if (!isKnown[lot])
                {
                    isKnown[lot] = true;
                    active.Add(lot);
                }
            }
        }

        price = price > 0 ? price : value;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        steps++;
        budget.Follow(active, point);
        var shares = budget.Shares;
        var multipliers = Multipliers;
        var size = FirstStep / Math.Sqrt(steps);
        var pace = 1 / Math.Min(steps, ScaleSteps);
        foreach (var lot in active)
        {
            var slope = slopes[lot] - (multipliers?[lot] ?? 0);
            var profit = slope - (price * shares[lot]);
            scales[lot] = Math.Max(1e-30, scales[lot] + (pace * ((profit * profit) - scales[lot])));
            rates[lot] = size / (Math.Sqrt(scales[lot]) + (0.1 * price * shares[lot]));
            levels[lot] += rates[lot] * slope;
        }

        FindPrice(shares);
        foreach (var lot in active)
        {
            levels[lot] = Math.Clamp(levels[lot] - (rates[lot] * price * shares[lot]), -Overrun, 1 + Overrun);
            point[lot] = Math.Clamp(levels[lot], 0, 1);
        }

        Array.Clear(slopes);
        effort.Spend((25L * active.Count) + (2L * slopes.Length));
    }

    // The price at which the step spends the budget: Newton's method, kept between prices known to be too low and high.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPrice(double[] shares)
    {
        var (low, high) = (0.0, double.PositiveInfinity);
        for (var attempt = 0; attempt < 12; attempt++)
        {
            var spent = 0.0;
            var fall = 0.0;
            foreach (var lot in active)
            {
                var level = levels[lot] - (rates[lot] * price * shares[lot]);
                spent += shares[lot] * double.MinNative(1, double.MaxNative(0, level));
                fall += level is > 0 and < 1 ? shares[lot] * shares[lot] * rates[lot] : 0;
            }

            if (Math.Abs(spent - 1) < 1e-4)
            {
                return;
            }

            (low, high) = spent > 1 ? (price, high) : (low, price);
            var guess = price + ((spent - 1) / fall);
            var between = double.IsFinite(high) ? (low + high) / 2 : 2 * price;
            price = guess > low && guess < high ? guess : between;
        }
    }
}

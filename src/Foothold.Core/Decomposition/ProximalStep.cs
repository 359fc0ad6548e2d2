using System.Runtime.CompilerServices;

namespace Foothold.Core.Decomposition;

/// <summary>
/// Update (18), stabilised as in proximal bundle methods (Kiwiel 1990). The step starts from the best multipliers so
/// far, and a cluster's vote is the blend of its kept points that would be best after the step. With one point each, it
/// is (18).
/// </summary>
internal static class ProximalStep
{
    private const int MostKept = 40;
    private const int Sweeps = 200;
    private const double MostPatience = 64;

    /// <param name="target">The best value so far.</param>
    /// <returns>Null if neither other multipliers nor more work on the subproblems can lower the bound.</returns>
    public static DualState? Take(DualState dual, IReadOnlyList<double> weights, double target)
    {
        var step = dual.Step > 0 ? Adapt(dual) : FirstStep(dual, weights, target);
        if (dual.Latest < dual.CentreBound)
        {
            dual = dual with { Centre = dual.Multipliers, CentreBound = dual.Latest };
        }

        if (!double.IsFinite(dual.CentreBound) || dual.Bundles.Any(bundle => bundle.Length == 0))
        {
            return null;
        }

        var (blends, shares) = Blend(dual, weights, step);
        var multipliers = DualState.Moved(dual.Centre, blends, step, weights);
        var expected = DualState.Mean(
            dual.Bundles.Select(
                (bundle, cluster) => bundle.Max(kept => kept.Value - kept.Point.Dot(multipliers[cluster]))
            ),
            weights
        );
        var hurried = dual.Slack > 0.25 * (dual.CentreBound - target);
        return
            dual.CentreBound - expected <= 1e-9 * Math.Abs(dual.CentreBound) && expected <= dual.CentreBound && !hurried
            ? null
            : dual with
            {
                Multipliers = multipliers,
                Step = step,
                Expected = expected,
                Patience = Math.Min(MostPatience, dual.Patience * (hurried ? 2 : 1)),
                Bundles =
                [
                    .. dual.Bundles.Select(
                        (bundle, cluster) =>
                            bundle
                                .Select(
                                    (kept, i) =>
                                        (
                                            Kept: kept,
                                            Rank: (
                                                shares[cluster][i],
                                                kept.Value - kept.Point.Dot(multipliers[cluster])
                                            )
                                        )
                                )
                                .OrderByDescending(entry => entry.Rank)
                                .Take(MostKept)
                                .Select(entry => entry.Kept)
                                .ToArray()
                    ),
                ],
            };
    }

    // Polyak's step towards the best value.
    private static double FirstStep(DualState dual, IReadOnlyList<double> weights, double target)
    {
        var votes = dual.Votes();
        var mean = DualState.Mean(votes, weights);
        var spread = DualState.Mean(
            votes.Select(vote => vote.Zip(mean, (y, common) => (y - common) * (y - common)).Sum()),
            weights
        );
        return (dual.Latest - target) / spread is > 0 and < double.PositiveInfinity and var step ? step : 1;
    }

    // Bolder when the bound fell about as predicted, more careful when it rose.
    private static double Adapt(DualState dual)
    {
        var predicted = dual.CentreBound - dual.Expected;
        var achieved = dual.CentreBound - dual.Latest;
        if (achieved + dual.Slack > 0.5 * predicted)
        {
            return 2 * dual.Step;
        }

        return achieved + dual.Slack < 0 ? 0.6 * dual.Step : dual.Step;
    }

    // Coordinate ascent on the step's dual: each cluster shifts share from its worst kept point to its best, then the
    // mean follows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[][] Blends, double[][] Shares) Blend(
        DualState dual,
        IReadOnlyList<double> weights,
        double step
    )
    {
        var blends = dual.Votes();
        double[][] shares = [.. dual.Bundles.Select(bundle => bundle.Select((_, i) => i == 0 ? 1.0 : 0).ToArray())];
        var prices = new double[blends[0].Length];
        var difference = new double[blends[0].Length];
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            var mean = DualState.Mean(blends, weights);
            for (var cluster = 0; cluster < blends.Length; cluster++)
            {
                var bundle = dual.Bundles[cluster];
                var share = shares[cluster];
                var blend = blends[cluster];
                var centre = dual.Centre[cluster];
                for (var i = 0; i < prices.Length; i++)
                {
                    prices[i] = centre[i] + (step * (blend[i] - mean[i]));
                }

                var best = 0;
                var worst = 0;
                var highest = double.MinValue;
                var lowest = double.MaxValue;
                for (var i = 0; i < bundle.Length; i++)
                {
                    var score = bundle[i].Value - bundle[i].Point.Dot(prices);
                    (best, highest) = score > highest ? (i, score) : (best, highest);
                    (worst, lowest) = share[i] > 0 && score < lowest ? (i, score) : (worst, lowest);
                }

                Array.Clear(difference);
                bundle[best].Point.AddTo(difference, 1);
                bundle[worst].Point.AddTo(difference, -1);
                if (bundle[best].Point.Dot(difference) - bundle[worst].Point.Dot(difference) is > 0 and var distance)
                {
                    var shift = Math.Min(share[worst], (highest - lowest) / (step * distance));
                    (share[best], share[worst]) = (share[best] + shift, share[worst] - shift);
                    bundle[best].Point.AddTo(blend, shift);
                    bundle[worst].Point.AddTo(blend, -shift);
                }
            }
        }

        return (blends, shares);
    }
}

namespace Foothold.Core.Decomposition;

/// <summary>The Lagrange multipliers, and what the next step needs. Arrays are by cluster.</summary>
/// <param name="Multipliers">Per unit of weight. Their weighted sum is zero, or the dual bound would not hold.</param>
/// <param name="Centre">The multipliers with the lowest bound so far, which a stabilised step stays near.</param>
/// <param name="Bundles">Points kept from earlier iterations, the latest vote first.</param>
/// <param name="Step">0 until the first step is taken.</param>
/// <param name="Expected">The bound that the kept points predicted for <paramref name="Multipliers"/>.</param>
/// <param name="Latest">The last iteration's bound.</param>
/// <param name="Slack">How much of that bound was left by subproblems that stopped short.</param>
internal sealed record DualState(
    double[][] Multipliers,
    double[][] Centre,
    double CentreBound,
    Proposal[][] Bundles,
    double Step,
    double Expected,
    double Latest,
    double Slack,
    double Patience
)
{
    public static DualState Starting(double[][] multipliers, IReadOnlyList<double> weights)
    {
        var balanced = Balance(multipliers, weights);
        return new DualState(
            balanced,
            balanced,
            double.PositiveInfinity,
            [.. weights.Select(_ => Array.Empty<Proposal>())],
            0,
            0,
            0,
            0,
            1
        );
    }

    public static double[] Mean(IReadOnlyList<double[]> vectors, IReadOnlyList<double> weights)
    {
        var mean = new double[vectors[0].Length];
        var total = weights.Sum();
        for (var cluster = 0; cluster < vectors.Count; cluster++)
        {
            var vector = vectors[cluster];
            var weight = weights[cluster];
            for (var i = 0; i < mean.Length; i++)
            {
                mean[i] += weight * vector[i];
            }
        }

        return Array.ConvertAll(mean, sum => sum / total);
    }

    public static double Mean(IEnumerable<double> values, IReadOnlyList<double> weights) =>
        values.Zip(weights, (value, weight) => value * weight).Sum() / weights.Sum();

    /// <summary>Update (18): moves each cluster's multipliers by its disagreement with the mean.</summary>
    public static double[][] Moved(
        double[][] from,
        IReadOnlyList<double[]> votes,
        double step,
        IReadOnlyList<double> weights
    ) =>
        Balance(
            [
                .. from.Select(
                    (multipliers, cluster) =>
                        multipliers.Zip(votes[cluster], (multiplier, vote) => multiplier + (step * vote)).ToArray()
                ),
            ],
            weights
        );

    /// <summary>Each cluster's latest vote, dense; zero for one that has none.</summary>
    public double[][] Votes() =>
        [
            .. Bundles.Select(bundle =>
                (bundle.FirstOrDefault()?.Point ?? Point.Ones([])).ToDense(Multipliers[0].Length)
            ),
        ];

    /// <summary>Takes in the answers to <see cref="Multipliers"/>.</summary>
    public DualState With(IReadOnlyList<Answer> answers, IReadOnlyList<double> weights)
    {
        var bound = Mean(answers.Select(answer => answer.Bound), weights);
        var reached = answers.Select(
            (answer, cluster) =>
                answer.Proposals is [var best, ..] ? best.Value - best.Point.Dot(Multipliers[cluster]) : answer.Bound
        );
        return this with
        {
            Latest = bound,
            Slack = double.IsFinite(bound) ? bound - Mean(reached, weights) : 0,
            Bundles =
            [
                .. answers.Select(
                    (answer, cluster) =>
                        answer.Proposals.Concat(Bundles[cluster]).DistinctBy(kept => kept.Point).ToArray()
                ),
            ],
        };
    }

    /// <summary>Keeps a point whose mean value is known on every cluster.</summary>
    public DualState With(Point point, IReadOnlyList<double> values) =>
        this with
        {
            Bundles =
            [
                .. Bundles.Select(
                    (bundle, cluster) =>
                        bundle.Append(new Proposal(point, values[cluster])).DistinctBy(kept => kept.Point).ToArray()
                ),
            ],
        };

    // The projection onto (13).
    private static double[][] Balance(double[][] multipliers, IReadOnlyList<double> weights)
    {
        var mean = Mean(multipliers, weights);
        return [.. multipliers.Select(own => own.Zip(mean, (multiplier, common) => multiplier - common).ToArray())];
    }
}

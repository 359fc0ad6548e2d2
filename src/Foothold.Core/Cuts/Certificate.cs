using System.Runtime.CompilerServices;

namespace Foothold.Core.Cuts;

/// <summary>
/// A bound that follows from weak duality alone. Each group's cuts are averaged with the duals as weights, which gives
/// a linear function above the objective; its maximum over the box is the bound. A poor or failed LP solve can make it
/// weak, but never wrong.
/// </summary>
/// <param name="Slopes">
/// The linear function's coefficients: what moving a lot off its better limit takes from the bound.
/// </param>
/// <param name="Weights">The duals as used, summing to one in each group.</param>
internal sealed record Certificate(double Bound, double[] Slopes, List<(Cut Cut, double Weight)> Weights)
{
    /// <param name="firstRows">Stand in for a group that has no usable dual.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Certificate From(
        IEnumerable<(Cut Cut, double Dual)> duals,
        IReadOnlyList<Cut> firstRows,
        double[] gains,
        double[] lower,
        double[] upper
    )
    {
        var weights = new List<(Cut Cut, double Weight)>();
        var sums = new double[firstRows.Count];
        foreach (var (cut, dual) in duals)
        {
            if (dual is > 1e-100 and < 1e100)
            {
                weights.Add((cut, dual));
                if (cut.Group != Cut.Limit)
                {
                    sums[cut.Group] += dual;
                }
            }
        }

        for (var group = 0; group < sums.Length; group++)
        {
            if (sums[group] == 0)
            {
                sums[group] = 1;
                weights.Add((firstRows[group], 1));
            }
        }

        var slopes = (double[])gains.Clone();
        var bound = 0.0;
        for (var i = 0; i < weights.Count; i++)
        {
            var cut = weights[i].Cut;
            var weight = weights[i].Weight / (cut.Group == Cut.Limit ? 1 : sums[cut.Group]);
            weights[i] = (cut, weight);
            bound += weight * cut.Constant;
            cut.AddTo(slopes, weight);
        }

        var magnitude = bound;
        for (var lot = 0; lot < slopes.Length; lot++)
        {
            var term = slopes[lot] * (slopes[lot] > 0 ? upper[lot] : lower[lot]);
            bound += term;
            magnitude += Math.Abs(term);
        }

        // The margin covers rounding in these sums.
        return new Certificate(bound + (1e-12 * magnitude), slopes, weights);
    }
}

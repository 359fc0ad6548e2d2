using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Foothold.Core.Fitting;

/// <summary>A place on the surface: every parameter's value, and the log-likelihood there.</summary>
internal sealed record Peak(double[] Values, double LogLikelihood);

/// <summary>
/// The log-likelihood over some of the parameters, each on its own scale, with the others held. For one thread.
/// </summary>
internal sealed class LikelihoodSurface(Likelihood likelihood, ModelType type, CancellationToken stop)
{
    // A fit ends when a round of BFGS gains less than this.
    private const double LeastGain = 1e-4;
    private const int MostRounds = 8;

    public ModelType Type => type;

    public bool IsStopped => stop.IsCancellationRequested;

    public Peak At(double[] values) => new(values, likelihood.Of(values));

    /// <summary>Those of some parameters that have a gradient.</summary>
    public int[] Smooth(IEnumerable<int> parameters) =>
        [.. parameters.Where(i => type.Parameters[i].Scale != ParameterScale.Stepped)];

    /// <summary>The values with some of them moved along their scales.</summary>
    public double[] Moved(double[] values, int[] moved, IList<double> steps)
    {
        double[] after = [.. values];
        foreach (var (place, i) in moved.Index())
        {
            after[i] = type.Parameters[i].FromScale(type.Parameters[i].ToScale(values[i]) + steps[place]);
        }

        return after;
    }

    /// <summary>The highest place that MathNet's BFGS finds from a start, or had found when it was stopped.</summary>
    /// <param name="rounds">Each measures the curvature anew, and climbs in units that make it even.</param>
    public Peak Climb(double[] start, IEnumerable<int> free, int rounds = MostRounds, int iterations = 25)
    {
        var moved = Smooth(free);
        var best = At(start);
        for (var round = 0; round < rounds && moved.Length > 0 && !IsStopped; round++)
        {
            var before = best;
            best = ClimbOnce(before, moved, Spread(Curvature(before.Values, moved), leastCurvature: 0.25), iterations);
            if (best.LogLikelihood - before.LogLikelihood < LeastGain)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Minus the second derivatives, by differences of the gradient.</summary>
    public Matrix<double> Curvature(double[] values, int[] moved)
    {
        const double Nudge = 1e-4;
        var here = Gradient(values, moved).Gradient;
        var columns = moved.Select(i =>
        {
            var step = values[i] < type.Parameters[i].Most ? Nudge : -Nudge;
            return (here - Gradient(Moved(values, [i], [step]), moved).Gradient) / step;
        });
        var curvature = Matrix<double>
            .Build.DenseOfColumnVectors(columns)
            .Map(entry => double.IsFinite(entry) ? entry : 0);
        return (curvature + curvature.Transpose()) / 2;
    }

    /// <summary>
    /// A root of the inverse of a curvature: it turns steps of one standard error into steps on the scales.
    /// </summary>
    /// <param name="leastCurvature">Stands in for any direction that is flatter.</param>
    public static Matrix<double> Spread(Matrix<double> curvature, double leastCurvature)
    {
        var axes = curvature.Evd(Symmetricity.Symmetric);
        var lengths = axes.D.Diagonal().Map(bend => 1 / Math.Sqrt(Math.Max(Math.Abs(bend), leastCurvature)));
        return axes.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(lengths);
    }

    private (Peak Peak, Vector<double> Gradient) Gradient(double[] values, int[] moved)
    {
        var gradient = new double[values.Length];
        var peak = new Peak(values, likelihood.Of(values, gradient));
        return (
            peak,
            Vector<double>.Build.DenseOfEnumerable(moved.Select(i => gradient[i] * type.Parameters[i].Slope(values[i])))
        );
    }

    private Peak ClimbOnce(Peak start, int[] moved, Matrix<double> spread, int iterations)
    {
        var best = start;
        var objective = ObjectiveFunction.Gradient(errors =>
        {
            stop.ThrowIfCancellationRequested();
            var steps = spread * errors;
            var (peak, gradient) = Gradient(Moved(start.Values, moved, steps), moved);
            best = peak.LogLikelihood > best.LogLikelihood ? peak : best;

            // Past a parameter's limit the likelihood is level, and a penalty leads back.
            var penalty = 0.0;
            foreach (var (place, i) in moved.Index())
            {
                var parameter = type.Parameters[i];
                var excess = parameter.ToScale(start.Values[i]) + steps[place] - parameter.ToScale(peak.Values[i]);
                penalty += excess * excess / 2;
                gradient[place] = Math.Abs(excess) > 1e-6 ? -excess : gradient[place];
            }

            return (start.LogLikelihood - peak.LogLikelihood + penalty, -spread.TransposeThisAndMultiply(gradient));
        });
        try
        {
            new BfgsMinimizer(gradientTolerance: 1e-3, 1e-9, 1e-9, iterations).FindMinimum(
                objective,
                Vector<double>.Build.Dense(moved.Length)
            );
        }
        catch (Exception ended) when (ended is OptimizationException or OperationCanceledException or ArgumentException)
        {
            // BFGS gives up at a kink, or at its last iteration. The next round goes on from the best place seen.
        }

        return best;
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Foothold.Core.Fitting;

/// <summary>
/// Draws fitted parameters together, from the normal distribution that the curvature at the peak describes. Where the
/// scenario gives a range for another parameter, the fitted ones follow it as they would in a fit at that value.
/// </summary>
internal sealed class JointDraws
{
    // Along a direction that the surveys say nothing of, the draws spread by 2 on the parameters' scales.
    private const double LeastCurvature = 0.25;

    // A draw whose likelihood is this far below what the normal distribution promised has left a bent ridge.
    private const double MostSurprise = 3;

    private readonly LikelihoodSurface surface;
    private readonly Candidate candidate;
    private readonly Peak peak;
    private readonly ParameterEstimate[] estimates;
    private readonly int[] fitted;
    private readonly int[] ranged;
    private readonly Matrix<double>? spread;
    private readonly Matrix<double>? response;

    public JointDraws(LikelihoodSurface surface, Candidate candidate, Peak peak, ParameterEstimate[] estimates)
    {
        this.surface = surface;
        this.candidate = candidate;
        this.peak = peak;
        this.estimates = estimates;
        fitted = surface.Smooth(candidate.Fitted);
        ranged = surface.Smooth(candidate.Ranged);
        if (fitted.Length > 0)
        {
            var curvature = surface.Curvature(peak.Values, [.. fitted, .. ranged]);
            spread = LikelihoodSurface.Spread(curvature.SubMatrix(0, fitted.Length, 0, fitted.Length), LeastCurvature);
            response =
                ranged.Length == 0
                    ? null
                    : -spread.TransposeAndMultiply(spread)
                        * curvature.SubMatrix(0, fitted.Length, fitted.Length, ranged.Length);
        }
    }

    private ModelType Type => candidate.Type;

    public ParameterDraws Draw(int count)
    {
        var uncertain = candidate.Fitted.Union(candidate.Ranged).Where(i => i < Type.OfSpread).Order();
        return new(
            peak.Values,
            Array.ConvertAll(ParameterDraws.Shares(count, peak.Values.Length), At),
            [.. uncertain.Select(DoubtOf)]
        );
    }

    private double[] At(double[] shares)
    {
        var values = spread is null
            ? [.. peak.Values]
            : Plausible(
                Vector<double>.Build.DenseOfEnumerable(fitted.Select(i => Normal.InvCDF(0, 1, shares[i]))),
                spread
            );
        foreach (var i in candidate.Fitted.Union(candidate.Ranged).Except(fitted))
        {
            var (low, high) = RangeOf(i);
            values[i] = low + (shares[i] * (high - low));
        }

        return Following(values);
    }

    // Pulls a step back towards the peak until the likelihood bears it out.
    private double[] Plausible(Vector<double> errors, Matrix<double> root)
    {
        var least = peak.LogLikelihood - (errors.DotProduct(errors) / 2) - MostSurprise;
        var values = surface.Moved(peak.Values, fitted, root * errors);
        for (var tries = 0; tries < 12 && !surface.IsStopped && surface.At(values).LogLikelihood < least; tries++)
        {
            errors *= 0.7;
            values = surface.Moved(peak.Values, fitted, root * errors);
        }

        return values;
    }

    private double[] Following(double[] values)
    {
        var steps = ranged.Select(i =>
            Type.Parameters[i].ToScale(values[i]) - Type.Parameters[i].ToScale(peak.Values[i])
        );
        return response is null
            ? values
            : surface.Moved(values, fitted, response * Vector<double>.Build.DenseOfEnumerable(steps));
    }

    // A radius that the surveys leave open is drawn within a factor of two.
    private (double Low, double High) RangeOf(int i) =>
        estimates[i].IsFitted
            ? (Math.Max(estimates[i].Low, peak.Values[i] / 2), Math.Min(estimates[i].High, peak.Values[i] * 2))
            : (estimates[i].Low, estimates[i].High);

    private DoubtValues DoubtOf(int i)
    {
        var (low, high) = (EndOf(i, -1), EndOf(i, 1));
        return new DoubtValues(Type.Parameters[i].Name, low[i], high[i], low, high);
    }

    // The other fitted parameters take their likeliest values, given this one.
    private double[] EndOf(int i, int direction)
    {
        if (spread is not null && Array.IndexOf(fitted, i) is >= 0 and var place)
        {
            return Plausible(direction * 1.96 * spread.Row(place).Normalize(2), spread);
        }

        double[] values = [.. peak.Values];
        values[i] = direction < 0 ? RangeOf(i).Low : RangeOf(i).High;
        return Following(values);
    }
}

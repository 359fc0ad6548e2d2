namespace Foothold.Core.Fitting;

/// <summary>A parameter's estimate and its 95% interval, or the value or range that the scenario gave it.</summary>
internal sealed record ParameterEstimate(double Estimate, double Low, double High)
{
    public bool IsFitted { get; init; }

    /// <summary>False if the likelihood is too flat for the estimate to mean much.</summary>
    public bool IsSettled { get; init; } = true;

    /// <summary>
    /// For one that is not settled: a value that the surveys allow, and that is the usual one if they allow that.
    /// </summary>
    public double? FixAt { get; init; }
}

/// <summary>
/// Intervals from the curvature at the peak. Where that is slight it says little, so there the likelihood is followed
/// until it has truly fallen, with the other parameters fitted anew at each step.
/// </summary>
internal sealed class Intervals(LikelihoodSurface surface, Candidate candidate, PeakSearch search, Peak peak)
{
    private const double NormalQuantile = 1.96;

    // Half the 95% quantile of chi-squared; and the same for the place of a step (Hinkley 1970).
    private const double SmoothDrop = 1.92;
    private const double SteppedDrop = 3.68;

    // On a parameter's scale. A standard error above the first calls for a profile.
    private const double MostError = 0.6;

    // An interval wider than this settles nothing: a factor of 150, or exponents from -1 to 2.
    private const double WidestLog = 5;
    private const double WidestPlain = 3;

    private readonly ModelType type = candidate.Type;

    /// <summary>By parameter.</summary>
    public ParameterEstimate[] All()
    {
        var smooth = surface.Smooth(candidate.Fitted);
        var errors =
            smooth.Length == 0
                ? []
                : LikelihoodSurface.Spread(surface.Curvature(peak.Values, smooth), 1e-6).RowNorms(2).ToArray();
        return
        [
            .. candidate.Settings.Select(
                (setting, i) => setting.IsFitted ? Estimate(i) : new(setting.Middle, setting.Low, setting.High)
            ),
        ];

        ParameterEstimate Estimate(int i)
        {
            var error = smooth.Contains(i) ? errors[Array.IndexOf(smooth, i)] : double.NaN;
            var (low, high) = error switch
            {
                double.NaN => OfRadius(),
                <= MostError => (ValueAt(i, -NormalQuantile * error), ValueAt(i, NormalQuantile * error)),
                _ => (EndOfProfile(i, -1), EndOfProfile(i, 1)),
            };
            return Judge(type.Parameters[i], new ParameterEstimate(peak.Values[i], low, high) { IsFitted = true });
        }
    }

    private static ParameterEstimate Judge(Parameter parameter, ParameterEstimate estimate)
    {
        var width = parameter.ToScale(estimate.High) - parameter.ToScale(estimate.Low);
        var isOpen = estimate.Low == parameter.Least || estimate.High == parameter.Most;
        if (!isOpen && width <= (parameter.Scale == ParameterScale.Plain ? WidestPlain : WidestLog))
        {
            return estimate;
        }

        // At its limits, a chance or a rate stands for none at all, or for certainty.
        var isChance = parameter.Scale == ParameterScale.Logit;
        var low = isChance && estimate.Low == parameter.Least && parameter.Least < 1e-6 ? 0 : estimate.Low;
        var high = isChance && estimate.High == parameter.Most ? 1 : estimate.High;
        var fixAt = parameter.Usual >= low && parameter.Usual <= high ? parameter.Usual : estimate.Estimate;
        return estimate with { Low = low, High = high, IsSettled = false, FixAt = fixAt };
    }

    private double ValueAt(int i, double step) => surface.Moved(peak.Values, [i], [step])[i];

    // Up to the nearest radii on each side that the likelihood rules out.
    private (double Low, double High) OfRadius()
    {
        var tried = search.ScanRadii(peak);
        bool IsAllowed(Peak one) => one.LogLikelihood > peak.LogLikelihood - SteppedDrop;
        var (first, last) = (tried.FindIndex(IsAllowed), tried.FindLastIndex(IsAllowed));
        var radius = type.Parameters[PeakSearch.Radius];
        return (
            first == 0 ? radius.Least : tried[first - 1].Values[PeakSearch.Radius],
            last == tried.Count - 1 ? radius.Most : tried[last + 1].Values[PeakSearch.Radius]
        );
    }

    private double EndOfProfile(int i, int direction)
    {
        const int Halvings = 3;
        var limit = direction < 0 ? type.Parameters[i].Least : type.Parameters[i].Most;
        var others = candidate.Fitted.Where(other => other != i).ToList();
        var inside = peak;
        var halvings = 0;
        for (var step = 1.0; inside.Values[i] != limit && !surface.IsStopped; step *= halvings == 0 ? 2 : 0.5)
        {
            var next = surface.At(surface.Moved(inside.Values, [i], [direction * step]));
            next = IsAllowed(next) ? next : surface.Climb(next.Values, others, rounds: 1, iterations: 8);
            inside = IsAllowed(next) ? next : inside;
            if ((halvings > 0 || inside != next) && ++halvings > Halvings)
            {
                // The true end lies within a step beyond the last place that was allowed.
                return surface.Moved(inside.Values, [i], [direction * step / 2])[i];
            }
        }

        return limit;

        bool IsAllowed(Peak one) => one.LogLikelihood > peak.LogLikelihood - SmoothDrop;
    }
}

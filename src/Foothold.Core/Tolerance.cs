namespace Foothold.Core;

/// <summary>How far above the best score a bound may be left.</summary>
/// <param name="Relative">As a share of the bound, like a run's gap. Below 1.</param>
internal readonly record struct Tolerance(double Relative, double Absolute = 0)
{
    /// <summary>Gaps up to this count as zero: they are rounding.</summary>
    public const double Negligible = 1e-9;

    /// <summary>The highest bound that is close enough to a score.</summary>
    public double Above(double score) =>
        score + Math.Max(Absolute, Math.Abs(score) * Math.Max(Relative / (1 - Relative), Negligible / 2));
}

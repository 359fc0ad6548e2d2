namespace Foothold;

/// <summary>A mean over independent samples, with its 95% confidence interval.</summary>
/// <param name="Samples">How many samples the mean is over.</param>
/// <param name="Mean">The sample mean.</param>
/// <param name="Low">The lower end of the interval.</param>
/// <param name="High">The upper end of the interval.</param>
public sealed record Estimate(int Samples, double Mean, double Low, double High);

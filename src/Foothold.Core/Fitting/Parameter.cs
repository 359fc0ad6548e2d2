namespace Foothold.Core.Fitting;

/// <summary>The scale on which a parameter is fitted, chosen so that the likelihood is about normal on it.</summary>
internal enum ParameterScale
{
    Plain,
    Log,
    Logit,

    /// <summary>A log scale on which the likelihood moves in steps, and has no gradient.</summary>
    Stepped,
}

/// <param name="Name">Its key in a scenario.</param>
/// <param name="Least">Of a fit, like <paramref name="Most"/>. The scenario's own values may lie beyond.</param>
/// <param name="Usual">What to fix it at if the surveys cannot settle it; null where there is no usual value.</param>
internal sealed record Parameter(string Name, ParameterScale Scale, double Least, double Most, double? Usual = null)
{
    public double ToScale(double value)
    {
        value = Math.Clamp(value, Least, Most);
        return Scale switch
        {
            ParameterScale.Plain => value,
            ParameterScale.Logit => Math.Log(value / (1 - value)),
            _ => Math.Log(value),
        };
    }

    public double FromScale(double level) =>
        Math.Clamp(
            Scale switch
            {
                ParameterScale.Plain => level,
                ParameterScale.Logit => 1 / (1 + Math.Exp(-level)),
                _ => Math.Exp(level),
            },
            Least,
            Most
        );

    /// <summary>How fast the value moves with the level on the scale.</summary>
    public double Slope(double value) =>
        Scale switch
        {
            ParameterScale.Plain => 1,
            ParameterScale.Logit => value * (1 - value),
            _ => value,
        };
}

/// <summary>
/// What a scenario says of a parameter: a number, a range from which each future draws evenly, or to fit it.
/// </summary>
internal sealed record ParameterSetting(double Low, double High, bool IsFitted = false)
{
    public static ParameterSetting Fitted { get; } = new(0, 0, IsFitted: true);

    public bool IsRange => Low < High;

    public double Middle => (Low + High) / 2;

    public static ParameterSetting Fixed(double value) => new(value, value);
}

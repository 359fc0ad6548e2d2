using System.Globalization;

namespace Foothold.Formats.Results;

/// <summary>Numbers as people read them.</summary>
internal static class Figures
{
    /// <summary>Three significant digits or so, and one decimal for anything from 10 to 10,000.</summary>
    public static string Value(double number) => Like(number, number);

    /// <summary>With the decimals that suit <paramref name="scale"/>, so that related figures match.</summary>
    public static string Like(double number, double scale)
    {
        var decimals = DecimalsFor(scale);

        // Adding zero turns the negative zero of rounding into a plain one.
        return (Math.Round(number, decimals) + 0.0).ToString("N" + decimals, CultureInfo.InvariantCulture);
    }

    /// <summary>For a limit: rounded up, so that it claims no more than is known.</summary>
    public static string ValueAtMost(double number)
    {
        var unit = Math.Pow(10, -DecimalsFor(number));
        return Like(Math.Ceiling(Math.Round(number / unit, 6)) * unit, number);
    }

    /// <summary>A model's parameter, to three significant digits.</summary>
    public static string Parameter(double number) =>
        Math.Abs(number) >= 1000
            ? number.ToString("N0", CultureInfo.InvariantCulture)
            : number.ToString("G3", CultureInfo.InvariantCulture).ToLowerInvariant();

    /// <summary>A stochastic program's objective, where small differences matter.</summary>
    public static string Objective(double number) =>
        (number + 0.0).ToString(Math.Abs(number) >= 1 ? "#,0.####" : "G6", CultureInfo.InvariantCulture);

    public static string Money(double amount)
    {
        var withoutCents = amount >= 10_000 || amount == Math.Round(amount);
        var withCents = amount >= 0.1 ? "N2" : "0.00####";
        return amount.ToString(withoutCents ? "N0" : withCents, CultureInfo.InvariantCulture);
    }

    /// <summary>Never rounds a share to 0% or 100% unless it is one.</summary>
    public static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.001 => "under 0.1%",
            > 0.999 and < 1 => "over 99.9%",
            _ => (share * 100).ToString("0.#", CultureInfo.InvariantCulture) + "%",
        };

    /// <summary>For a limit: rounded up, so that it claims no more than is known.</summary>
    public static string PercentAtMost(double share) => Percent(Math.Ceiling(Math.Round(share * 1000, 6)) / 1000);

    public static string Range(Estimate estimate) =>
        $"{Like(estimate.Low, estimate.Mean)} to {Like(estimate.High, estimate.Mean)}";

    /// <summary>
    /// With the decimals that suit <paramref name="scale"/>; a dash where one sample gives no interval.
    /// </summary>
    public static string RangeLike(Estimate estimate, double scale) =>
        estimate.Samples < 2 ? "–" : $"{Like(estimate.Low, scale)} to {Like(estimate.High, scale)}";

    public static string Interval(Estimate estimate) =>
        estimate.Samples < 2 ? "one sample, so no interval" : $"95% interval {Range(estimate)}";

    public static string WithInterval(Estimate estimate) => $"{Value(estimate.Mean)} ({Interval(estimate)})";

    /// <summary>Completes "the plan gives".</summary>
    public static string MoreOrLess(Estimate gain) =>
        gain switch
        {
            { Low: 0, High: 0 } => "the same",
            { Mean: < 0 } =>
                $"{Value(-gain.Mean)} less ({Interval(new(gain.Samples, -gain.Mean, -gain.High, -gain.Low))})",
            _ => $"{Value(gain.Mean)} more ({Interval(gain)})",
        };

    private static int DecimalsFor(double scale) =>
        Math.Abs(scale) switch
        {
            >= 10_000 => 0,
            >= 10 or 0 => 1,
            >= 0.1 => 2,
            var size => (int)Math.Min(12, 2 - Math.Floor(Math.Log10(size))),
        };
}

namespace Foothold.Core.Decisions;

/// <summary>A species' habitat over the years, under each outlook.</summary>
/// <param name="Outlooks">Their names, in order; one empty name if there is a single course.</param>
/// <param name="Years">Rising from 0: when each period begins.</param>
/// <param name="Shares">By outlook, period and patch. Periods that are alike share an array.</param>
internal sealed record HabitatCourse(string[] Outlooks, int[] Years, double[][][] Shares)
{
    public bool IsCertain { get; } =
        Outlooks.Length == 1 && Shares[0].All(shares => shares.All(share => share is 0 or 1));

    /// <param name="outlook">Among the scenario's. A single course holds under all of them.</param>
    public double[] In(int outlook, int year) =>
        Shares[Outlooks.Length == 1 ? 0 : outlook][Array.FindLastIndex(Years, first => first <= year)];

    /// <summary>By patch: the most habitat that it ever has.</summary>
    public double[] Highest(int lastYear) =>
        Shares
            .SelectMany(periods => periods.Where((_, period) => Years[period] <= lastYear))
            .Distinct()
            .Aggregate((most, shares) => [.. most.Zip(shares, Math.Max)]);
}

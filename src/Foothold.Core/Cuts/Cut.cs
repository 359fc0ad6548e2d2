namespace Foothold.Core.Cuts;

/// <summary>
/// A row of the relaxation: a group of targets is worth at most <paramref name="Constant"/> + Σ coefficient · y.
/// In the group <see cref="Limit"/>, that sum must not be negative, which states the budget or the cap on parcels.
/// </summary>
/// <param name="Lots">Ascending.</param>
/// <param name="Blockers">What each of the group's targets contributed; null for one counted in full.</param>
internal sealed record Cut(int Group, double Constant, int[] Lots, double[] Coefficients, int[]?[] Blockers)
{
    public const int Limit = -1;

    /// <summary>The relaxation never forgets it, as no pool could make it again.</summary>
    public bool IsLasting { get; init; } = Group == Limit;

    public double CoefficientOf(int lot) => Lots.AsSpan().BinarySearch(lot) is >= 0 and var at ? Coefficients[at] : 0;

    public double At(ReadOnlySpan<double> point)
    {
        var value = Constant;
        for (var i = 0; i < Lots.Length; i++)
        {
            value += Coefficients[i] * point[Lots[i]];
        }

        return value;
    }

    public void AddTo(Span<double> sums, double factor)
    {
        var lots = Lots;
        var coefficients = Coefficients;
        for (var i = 0; i < lots.Length; i++)
        {
            sums[lots[i]] += factor * coefficients[i];
        }
    }
}

using System.Globalization;

namespace Foothold.Core.Landscapes;

/// <summary>An amount of money, or a percentage of what all the land for sale costs.</summary>
internal readonly record struct Budget(double Number, bool IsPercentage)
{
    /// <summary>Reads "250000" or "10%". Null unless the number is finite and not negative.</summary>
    public static Budget? Parse(string text)
    {
        var trimmed = text.AsSpan().Trim();
        var percentage = trimmed.EndsWith('%');
        return
            double.TryParse(
                percentage ? trimmed[..^1] : trimmed,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            )
            && double.IsFinite(number)
            && number >= 0
            ? new Budget(number, percentage)
            : null;
    }

    public double AmountFor(Landscape landscape) => IsPercentage ? landscape.CostOfEverything * Number / 100 : Number;

    public override string ToString() => Number.ToString(CultureInfo.InvariantCulture) + (IsPercentage ? "%" : "");
}

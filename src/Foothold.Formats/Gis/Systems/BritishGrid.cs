using System.Globalization;

namespace Foothold.Formats.Gis.Systems;

/// <summary>References of the Ordnance Survey's grid, such as "SJ 4510 1230".</summary>
internal static class BritishGrid
{
    public const string Code = "EPSG:27700";

    // Five by five, from the north-west. There is no I.
    private const string Letters = "ABCDEFGHJKLMNOPQRSTUVWXYZ";

    /// <summary>The south-west corner of the square that it names, in metres; null if it is no reference.</summary>
    public static (double X, double Y)? Parse(string text)
    {
        var plain = string.Concat(text.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
        if (
            plain is not [('H' or 'N' or 'O' or 'S' or 'T') and var large, var small, .. var digits]
            || !Letters.Contains(small)
            || digits.Length is not (2 or 4 or 6 or 8 or 10)
            || !digits.All(char.IsAsciiDigit)
        )
        {
            return null;
        }

        var (largeRow, largeColumn) = Math.DivRem(Letters.IndexOf(large), 5);
        var (smallRow, smallColumn) = Math.DivRem(Letters.IndexOf(small), 5);
        static double Metres(string half) => int.Parse(half.PadRight(5, '0'), CultureInfo.InvariantCulture);

        // The square S lies at the origin.
        return (
            (500_000 * (largeColumn - 2)) + (100_000 * smallColumn) + Metres(digits[..(digits.Length / 2)]),
            (500_000 * (3 - largeRow)) + (100_000 * (4 - smallRow)) + Metres(digits[(digits.Length / 2)..])
        );
    }
}

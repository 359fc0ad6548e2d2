using System.Globalization;

namespace Foothold.Core;

internal static class Share
{
    /// <summary>Reads "1%" or "0.01". Null unless it is a finite number.</summary>
    /// <remarks>
    /// A batch file on Windows writes the percent sign twice, and not every shell takes one away again.
    /// </remarks>
    public static double? Parse(string text)
    {
        var trimmed = text.AsSpan().Trim();
        var isNumber = double.TryParse(
            trimmed.TrimEnd('%'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        );
        if (!isNumber || !double.IsFinite(number))
        {
            return null;
        }

        return trimmed.EndsWith('%') ? number / 100 : number;
    }
}

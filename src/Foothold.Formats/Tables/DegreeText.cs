using System.Globalization;
using System.Text.RegularExpressions;

namespace Foothold.Formats.Tables;

/// <summary>Angles as field notes have them: 51°30'10"N, N 51 30.17, or 0.5W.</summary>
internal static partial class DegreeText
{
    /// <summary>Decimal degrees; null if the text is no angle, or has the other axis's letter.</summary>
    /// <param name="letters">Of the positive and the negative hemisphere: "NS" or "EW".</param>
    public static double? Parse(string text, string letters)
    {
        var angle = text.Length > 40 ? Match.Empty : Angle().Match(text.Replace(',', '.').ToUpperInvariant());
        var signs = angle.Groups["sign"].Captures;
        double[] parts =
        [
            .. angle.Groups["part"].Captures.Select(part => double.Parse(part.Value, CultureInfo.InvariantCulture)),
        ];
        var isSound = angle.Success && parts[..^1].All(double.IsInteger) && parts[1..].All(part => part < 60);
        if (
            !isSound
            || signs.Count > 1
            || signs.Any(sign => !$"{letters}+-".Contains(sign.Value, StringComparison.Ordinal))
        )
        {
            return null;
        }

        var degrees = parts.Select((part, place) => part / Math.Pow(60, place)).Sum();
        return signs.Any(sign => sign.Value[0] == letters[1] || sign.Value == "-") ? -degrees : degrees;
    }

    /// <summary>Whether a heading such as "Longitude (W)" or "lat_south" names the negative hemisphere.</summary>
    public static bool NamesHemisphere(string heading, string letters) =>
        Hemisphere().Matches(heading).Any(word => char.ToUpperInvariant(word.Value[0]) == letters[1]);

    [GeneratedRegex(
        """^(?<sign>[-+NSEW])?\s*(?<part>[0-9]+(?:\.[0-9]+)?)"""
            + """(?:[\s°º˚D:'′’]+(?<part>[0-9]+(?:\.[0-9]+)?)){0,2}"""
            + """[\s°º˚'′’"″”]*(?<sign>[NSEW])?$"""
    )]
    private static partial Regex Angle();

    [GeneratedRegex(@"(?<![A-Za-z])(?i:w|s|west|south)(?![A-Za-z])|(?<=[a-z])(?:W|S|West|South)$")]
    private static partial Regex Hemisphere();
}

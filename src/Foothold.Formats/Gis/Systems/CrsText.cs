using System.Globalization;
using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

/// <summary>Reads a coordinate system from a code, WKT 1 or 2, a PROJ string or ArcInfo's keywords.</summary>
internal static partial class CrsText
{
    private const int LongestText = 20_000;

    /// <exception cref="NotSupportedException">With a sentence on why the text cannot be used.</exception>
    public static Crs Parse(string text)
    {
        var plain = Heading.Squeeze(text);
        if (plain == "wgs84" || (plain.EndsWith("crs84", StringComparison.Ordinal) && !text.Contains('[')))
        {
            return Crs.Wgs84;
        }

        if (Code().Match(text) is { Success: true } code)
        {
            return SystemTable.Find(
                long.Parse(code.Groups["code"].Value, CultureInfo.InvariantCulture),
                plain.Contains("esri", StringComparison.Ordinal)
            )
                ?? throw new NotSupportedException(
                    $"The coordinate system {Phrases.Quote(text)} is not known, or its projection is not supported."
                );
        }

        if (text.Length <= LongestText && ArcInfoText.Matches(text))
        {
            return ArcInfoText.Parse(text);
        }

        if (text.Length > LongestText || !(text.Contains('[') || text.Contains("+proj=", StringComparison.Ordinal)))
        {
            throw new NotSupportedException($"{Phrases.Quote(text)} is not a code, WKT or a PROJ string.");
        }

        try
        {
            return text.Contains('[') ? WktReader.Parse(text) : ProjText.Parse(text);
        }
        catch (FormatException error)
        {
            throw new NotSupportedException(
                $"The WKT of the coordinate system cannot be read ({Phrases.Safe(error.Message)}).",
                error
            );
        }
    }

    /// <summary>Metres in the unit of a local system, such as a site's own grid. Null for any other text.</summary>
    public static double? LocalUnit(string? text)
    {
        try
        {
            var isWkt = text is { Length: <= LongestText } && text.Contains('[');
            return isWkt && WktReader.LocalUnit(text!) is > 1e-4 and < 1e5 and var metres ? metres : null;
        }
        catch (FormatException)
        {
            // Parse says what is wrong with it.
            return null;
        }
    }

    // A bare code, a URN or a URL.
    [GeneratedRegex(@"^(?:[^\[]*(?:EPSG|ESRI)[:/ ](?:[0-9.]*[:/])?)?(?<code>[0-9]{4,6})\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();
}

namespace Foothold.Formats.Tables;

/// <summary>
/// Units of length and area, by the names that scenarios and headings give them. Null for any other name.
/// </summary>
internal static class Units
{
    public const double UsSurveyFoot = 1200.0 / 3937;
    public const string Lengths = "m, km, ft, us-ft, mi or degrees";
    public const string Areas = "m2, ha, km2, acres, ft2 or mi2";
    private const double Foot = 0.3048;
    private const double Mile = 5280 * Foot;

    public static bool IsDegrees(string name) => Heading.Squeeze(name) is "degrees" or "degree" or "deg" or "dd";

    public static double? Metres(string name) =>
        Heading.Squeeze(name) switch
        {
            "m" or "metre" or "metres" or "meter" or "meters" => 1,
            "km" or "kilometre" or "kilometres" or "kilometer" or "kilometers" => 1000,
            "ft" or "foot" or "feet" => Foot,
            "usft" or "ftus" => UsSurveyFoot,
            "mi" or "mile" or "miles" => Mile,
            _ => null,
        };

    public static double? SquareMetres(string name) =>
        Heading.Squeeze(name) switch
        {
            "ha" or "hectare" or "hectares" => 1e4,
            "ac" or "acre" or "acres" => 43_560 * Foot * Foot,
            [.. var length, '2'] => Metres(length) * Metres(length),
            ['s', 'q', 'u', 'a', 'r', 'e', .. var length] => Metres(length) * Metres(length),
            ['s', 'q', .. var length] => Metres(length) * Metres(length),
            _ => null,
        };
}

using System.Globalization;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

/// <summary>
/// Reads the .prj of ArcInfo Workstation: lines of a keyword and a value, and then the projection's parameters in a
/// fixed order, with lengths in metres.
/// </summary>
internal sealed class ArcInfoText
{
    private readonly Dictionary<string, string> values = [];
    private readonly List<double> parameters = [];

    private ArcInfoText(string text)
    {
        foreach (var line in text.ToUpperInvariant().Split('\n', '\r'))
        {
            var words = line.Split("/*")[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is [[>= 'A' and <= 'Z', ..] keyword, ..])
            {
                values[keyword] = words.ElementAtOrDefault(1) ?? "";
            }
            else if (words.Length > 0)
            {
                // An angle is written as degrees, minutes and seconds, with one sign for all.
                var size = words.Select((word, place) => Math.Abs(Number(word)) / Math.Pow(60, place)).Sum();
                parameters.Add(words[0].StartsWith('-') ? -size : size);
            }
        }
    }

    private string Method => values.GetValueOrDefault("PROJECTION", "");

    private string Datum => values.GetValueOrDefault("DATUM", "");

    public static bool Matches(string text) =>
        text.TrimStart().StartsWith("Projection", StringComparison.OrdinalIgnoreCase) && !text.Contains('[');

    /// <exception cref="NotSupportedException">With a sentence on why the text cannot be used.</exception>
    public static Crs Parse(string text) => new ArcInfoText(text).System();

    private static NotSupportedException Unsupported(string what) =>
        new($"{Phrases.Quote(what)} is not supported in an ArcInfo .prj file.");

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw Unsupported(text);

    private double Get(string keyword) => values.TryGetValue(keyword, out var text) ? Number(text) : 0;

    private Crs System()
    {
        if (Method == "GEOGRAPHIC")
        {
            var unit = values.GetValueOrDefault("UNITS", "DD");
            return unit == "DD" ? Geographic() : throw Unsupported($"Units {unit}");
        }

        var crs = Method switch
        {
            "STATEPLANE" => SystemTable.StatePlane(Datum == "NAD27" ? Datum : "NAD83", (int)Get("FIPSZONE"))
                ?? throw Unsupported("STATEPLANE without a known Fipszone"),
            "GREATBRITAIN_GRID" => CrsText.Parse(BritishGrid.Code),
            _ => OnDatum(Method == "UTM" ? Utm() : Projected()),
        };
        return crs.InUnit(MetresPerUnit());
    }

    private Crs Utm()
    {
        var zone = Get("ZONE");
        return Math.Abs(zone) is >= 1 and <= 60
            ? Crs.Utm((int)Math.Abs(zone), north: zone > 0 || Get("YSHIFT") != 0)
            : throw Unsupported("UTM without a Zone");
    }

    private Crs Projected()
    {
        Crs Of(Projection projection, double longitude, double latitude) =>
            new(projection.WktName().Replace('_', ' '), projection)
            {
                Origin = (longitude, latitude),
                Parallels = (latitude, latitude),
                Offset = (parameters[^2], parameters[^1]),
            };

        return (Method, parameters) switch
        {
            ("ALBERS" or "LAMBERT", [var first, var second, var longitude, var latitude, _, _]) => Of(
                Method == "ALBERS" ? Projection.Albers : Projection.LambertConic,
                longitude,
                latitude
            ) with
            {
                Parallels = (first, second),
            },
            ("TRANSVERSE", [var scale, var longitude, var latitude, _, _]) => Of(
                Projection.TransverseMercator,
                longitude,
                latitude
            ) with
            {
                Scale = scale,
            },
            ("LAMBERT_AZIMUTHAL", [.., var longitude, var latitude, _, _]) => Of(
                Projection.LambertAzimuthal,
                longitude,
                latitude
            ),
            ("POLYCONIC", [var longitude, var latitude, _, _]) => Of(Projection.Polyconic, longitude, latitude),
            ("MERCATOR", [var longitude, var parallel, _, _]) => Of(Projection.Mercator, longitude, parallel) with
            {
                Origin = (longitude, 0),
            },
            _ => throw Unsupported($"{Method} with {Phrases.Count(parameters.Count, "parameter")}"),
        };
    }

    private Crs OnDatum(Crs crs)
    {
        // The azimuthal projection may begin with the radius of its own sphere.
        var datum = Geographic();
        var isOnSphere = Method == "LAMBERT_AZIMUTHAL" && parameters is [> 0, _, _, _, _];
        return crs with
        {
            Datum = isOnSphere ? null : datum.Datum,
            Ellipsoid = isOnSphere ? new(parameters[0], 0) : datum.Ellipsoid,
            Shift = isOnSphere ? null : datum.Shift,
            Offset = (
                crs.Offset.X + (Get("XSHIFT") * MetresPerUnit()),
                crs.Offset.Y + (Get("YSHIFT") * MetresPerUnit())
            ),
        };
    }

    private Crs Geographic()
    {
        int? code = Datum switch
        {
            "WGS84" or "WGE" => 4326,
            "NAD83" or "NAR_C" => 4269,
            "NAD27" or "NAS_C" => 4267,
            "WGS72" => 4322,
            "EUR" or "EUR_M" or "ED50" => 4230,
            "GDA94" => 4283,
            _ => null,
        };
        if (code is not null)
        {
            return CrsText.Parse($"EPSG:{code}");
        }

        var ellipsoid = values.GetValueOrDefault("SPHEROID", "WGS84") switch
        {
            "WGS84" or "GRS80" => "WGS84",
            "CLARKE1866" => "clrk66",
            "CLARKE1880" => "clrk80",
            "INT1909" or "INTERNATIONAL1909" => "intl",
            "KRASOVSKY" or "KRASSOVSKY" or "KRASSOWSKY" => "krass",
            "AUSTRALIAN" => "aust_SA",
            "AIRY" => "airy",
            "BESSEL" => "bessel",
            "SPHERE" => "sphere",
            var other => throw Unsupported($"Spheroid {other}"),
        };
        return ProjText.Parse($"+proj=longlat +ellps={ellipsoid}");
    }

    // A number says how many units make a metre.
    private double MetresPerUnit() =>
        values.GetValueOrDefault("UNITS", "METERS") switch
        {
            "METERS" or "METER" => 1,
            "FEET" => Units.UsSurveyFoot,
            var text => Number(text) is > 0 and var count ? 1 / count : throw Unsupported($"Units {text}"),
        };
}

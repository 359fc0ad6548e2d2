using System.Globalization;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

/// <summary>Reads a PROJ string, such as "+proj=utm +zone=32 +datum=WGS84".</summary>
internal sealed class ProjText
{
    // Any other term could move the map, so it is refused.
    private static readonly string[] Known =
    [
        .. "proj zone south lat_0 lon_0 lonc lat_1 lat_2 lat_ts k k_0 x_0 y_0 alpha gamma no_uoff axis pm".Split(' '),
        .. "a b rf R ellps datum towgs84 units to_meter no_defs type wktext nadgrids".Split(' '),
    ];

    private readonly Dictionary<string, string> terms = [];

    private ProjText(string text)
    {
        foreach (var term in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = term.TrimStart('+').Split('=', 2);
            terms[parts[0]] = Known.Contains(parts[0]) ? parts[^1] : throw Unsupported(term);
        }
    }

    /// <exception cref="NotSupportedException">With a sentence on why the text cannot be used.</exception>
    public static Crs Parse(string text)
    {
        var reader = new ProjText(text);
        return reader.WithDatum(reader.Projected()) with { Name = Phrases.Safe(text) };
    }

    private static NotSupportedException Unsupported(string term) =>
        new($"{Phrases.Quote(term)} is not supported in a PROJ string.");

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : throw Unsupported(text);

    private double? Get(string key) => terms.TryGetValue(key, out var text) ? Number(text) : null;

    private Crs Projected()
    {
        var name = terms.GetValueOrDefault("proj", "");
        if (name is "longlat" or "latlong")
        {
            return new Crs("", null);
        }

        var unit = terms.GetValueOrDefault("units", "m");
        var metres = Get("to_meter") ?? Units.Metres(unit) ?? throw Unsupported(unit);
        if (name == "utm")
        {
            var zone = Get("zone") is >= 1 and <= 60 and var number ? (int)number : throw Unsupported("+zone");
            return Crs.Utm(zone, north: !terms.ContainsKey("south")) with { MetresPerUnit = metres };
        }

        var projection = name switch
        {
            "somerc" => Projection.ObliqueMercator,
            "omerc" when terms.ContainsKey("no_uoff") => Projection.ObliqueMercatorFromEquator,
            _ => Projections.FromProj(name),
        };

        // A cone that touches one parallel has its origin there, unless it says otherwise.
        var touched = projection == Projection.LambertConic && Get("lat_2") is null ? Get("lat_1") : null;
        var latitude = Get("lat_0") ?? touched ?? 0;
        var parallel = Get("lat_1") ?? Get("lat_ts") ?? latitude;
        var azimuth = Get("alpha") ?? 90;
        return new Crs("", projection)
        {
            Origin = (Get("lonc") ?? Get("lon_0") ?? 0, latitude),
            Parallels = (parallel, Get("lat_2") ?? parallel),
            Offset = (Get("x_0") ?? 0, Get("y_0") ?? 0),
            Scale = Get("k") ?? Get("k_0") ?? 1,
            Skew = (azimuth, Get("gamma") ?? azimuth),
            MetresPerUnit = metres,
            Axes = terms.GetValueOrDefault("axis", "enu") switch
            {
                "enu" => Axes.EastNorth,
                "wsu" => Axes.WestSouth,
                "swu" => Axes.SouthWest,
                var other => throw Unsupported($"+axis={other}"),
            },
        };
    }

    private Crs WithDatum(Crs crs)
    {
        var name = terms.GetValueOrDefault("ellps") ?? terms.GetValueOrDefault("datum", "WGS84");
        var ellipsoid = (Get("R") ?? Get("a")) is { } radius
            ? new Ellipsoid(
                radius,
                Get("rf") ?? (Get("b") is { } minor && minor != radius ? radius / (radius - minor) : 0)
            )
            : NamedEllipsoid(name);
        double[] shift = [.. terms.GetValueOrDefault("towgs84", "0").Split(',').Select(Number), 0, 0, 0, 0, 0, 0];
        return crs with
        {
            Datum = terms.GetValueOrDefault("datum") switch
            {
                "WGS84" => Crs.Wgs84.Datum,
                "NAD83" => "North American Datum 1983",
                "NAD27" => "North American Datum 1927",
                "OSGB36" => "Ordnance Survey of Great Britain 1936",
                _ => null,
            },
            Ellipsoid = ellipsoid,
            PrimeMeridian = terms.TryGetValue("pm", out var meridian)
                ? SystemTable.MeridianOf(meridian) ?? Number(meridian)
                : 0,
            Shift = shift.Any(number => number != 0) ? shift[..7] : SystemTable.ShiftOf(name),
        };
    }

    private static Ellipsoid NamedEllipsoid(string name) =>
        name switch
        {
            "WGS84" or "GRS80" or "NAD83" => Ellipsoid.Wgs84,
            "sphere" => new(6_370_997, 0),
            "airy" or "OSGB36" => new(6_377_563.396, 299.3249646),
            "bessel" => new(6_377_397.155, 299.1528128),
            "clrk66" or "NAD27" => new(6_378_206.4, 294.9786982),
            "clrk80ign" => new(6_378_249.2, 293.4660213),
            "clrk80" => new(6_378_249.145, 293.4663),
            "aust_SA" => new(6_378_160, 298.25),
            "WGS72" => new(6_378_135, 298.26),
            "intl" => new(6_378_388, 297),
            "krass" => new(6_378_245, 298.3),
            _ => throw Unsupported(name),
        };
}

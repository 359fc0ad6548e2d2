using System.Globalization;
using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using ProjNet.CoordinateSystems;

namespace Foothold.Formats.Gis;

/// <summary>Reads a coordinate system from an EPSG code, or from WKT in the dialects of GDAL and Esri.</summary>
internal static partial class CrsText
{
    /// <exception cref="NotSupportedException">With a sentence on why the text cannot be used.</exception>
    public static Crs Parse(string text)
    {
        if (
            Heading.Squeeze(text) is var plain
            && (plain == "wgs84" || plain.EndsWith("crs84", StringComparison.Ordinal))
        )
        {
            return Crs.Wgs84;
        }

        var code = Code().Match(text);
        if (
            code.Success
            && EpsgCodes.Find(long.Parse(code.Groups["code"].Value, CultureInfo.InvariantCulture)) is { } known
        )
        {
            return known;
        }

        // A compound system holds the horizontal one first.
        var start = Horizontal().Match(text);
        if (!start.Success || text.Length > 10_000)
        {
            throw new NotSupportedException(
                $"The coordinate system {Phrases.Quote(text)} is not one of those built in, nor WKT 1."
            );
        }

        try
        {
            return FromWkt(Ignorable().Replace(text[start.Index..], ""));
        }
        catch (Exception error) when (error is not NotSupportedException)
        {
            throw new NotSupportedException(
                $"The WKT of the coordinate system cannot be read ({Phrases.Safe(error.Message)}).",
                error
            );
        }
    }

    private static Crs FromWkt(string wkt)
    {
        // The parser can loop forever on brackets or quotes that are never closed.
        if (wkt.AsSpan().Count('[') > wkt.AsSpan().Count(']') || wkt.AsSpan().Count('"') % 2 == 1)
        {
            throw new FormatException("it is cut short");
        }

        var system = new CoordinateSystemFactory().CreateFromWkt(wkt);
        var projected = system as ProjectedCoordinateSystem;
        var geographic = projected?.GeographicCoordinateSystem ?? (GeographicCoordinateSystem)system;
        if (
            geographic.PrimeMeridian.Longitude != 0
            || Math.Abs(double.RadiansToDegrees(geographic.AngularUnit.RadiansPerUnit) - 1) > 1e-6
        )
        {
            throw new NotSupportedException($"{Phrases.Quote(system.Name)} does not count degrees from Greenwich.");
        }

        var datum = geographic.HorizontalDatum;
        var crs = new Crs(Phrases.Safe(system.Name), null)
        {
            Ellipsoid = (datum.Ellipsoid.SemiMajorAxis, datum.Ellipsoid.InverseFlattening),
            Shift = datum.Wgs84Parameters is { HasZeroValuesOnly: false } to
                ? [to.Dx, to.Dy, to.Dz, to.Ex, to.Ey, to.Ez, to.Ppm]
                : EpsgCodes.ShiftOf(datum.Name),
        };
        return projected is null ? crs : Projected(crs, projected);
    }

    private static Crs Projected(Crs crs, ProjectedCoordinateSystem system)
    {
        var projection = system.Projection;
        var parameters = Enumerable
            .Range(0, projection.NumParameters)
            .Select(projection.GetParameter)
            .ToDictionary(p => Heading.Squeeze(p.Name), p => p.Value);
        double? Get(string name) => parameters.TryGetValue(name, out var value) ? value : null;
        var unit = system.LinearUnit.MetersPerUnit;
        var latitude = Get("latitudeoforigin") ?? Get("latitudeofcenter") ?? 0;
        var parallel = Get("standardparallel1") ?? latitude;
        crs = crs with
        {
            MetresPerUnit = unit,
            Origin = (Get("centralmeridian") ?? Get("longitudeofcenter") ?? 0, latitude),
            Parallels = (parallel, Get("standardparallel2") ?? parallel),
            Offset = (unit * Get("falseeasting") ?? 0, unit * Get("falsenorthing") ?? 0),
            Scale = Get("scalefactor") ?? 1,
            Skew = (Get("azimuth") ?? 0, Get("rectifiedgridangle") ?? Get("azimuth") ?? 0),
        };
        return Heading.Squeeze(projection.ClassName) switch
        {
            // Web Mercator names the WGS 84 ellipsoid, but projects as if it were a sphere.
            var method when WebMercator().IsMatch(method + " " + Heading.Squeeze(system.Name)) => crs with
            {
                Method = Crs.Mercator,
                Ellipsoid = (crs.Ellipsoid.Radius, 0),
            },
            "mercator" or "mercator1sp" or "mercator2sp" => crs with
            {
                Method = Crs.Mercator,
                Scale = crs.Scale * ScaleAt(parallel, crs),
                Origin = (crs.Origin.Longitude, 0),
            },
            "transversemercator" or "gausskruger" => crs with { Method = Crs.TransverseMercator },
            "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" => crs with
            {
                Method = Crs.Conic,
            },
            "albers" or "albersconicequalarea" => crs with { Method = Crs.Albers },
            "lambertazimuthalequalarea" => crs with { Method = Crs.Azimuthal },
            "obliquestereographic" or "doublestereographic" => crs with { Method = Crs.Stereographic },
            "obliquemercator" or "hotineobliquemercatorazimuthcenter" => crs with { Method = Crs.ObliqueMercator },
            _ => throw new NotSupportedException(
                $"The projection {Phrases.Quote(projection.ClassName)} is not supported."
            ),
        };
    }

    /// <summary>The scale on the equator of a Mercator map that is true at another latitude.</summary>
    private static double ScaleAt(double latitude, Crs crs)
    {
        var flattening = crs.Ellipsoid.InverseFlattening == 0 ? 0 : 1 / crs.Ellipsoid.InverseFlattening;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        return cos / Math.Sqrt(1 - (flattening * (2 - flattening) * sin * sin));
    }

    // A bare code, a URN or URL, or the last authority in WKT, which is that of the whole system.
    [GeneratedRegex(
        """(?:^|^[^\[]*(?:EPSG|ESRI)[:/ ](?:[0-9.]*[:/])?|"EPSG", ?"?)(?<code>[0-9]{4,6})(?:"?\]\s*\])?\s*$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Code();

    [GeneratedRegex(@"(?:PROJCS|GEOGCS)\s*\[")]
    private static partial Regex Horizontal();

    [GeneratedRegex(@",\s*(?:EXTENSION|AXIS|AUTHORITY)\s*\[[^\]]*\]")]
    private static partial Regex Ignorable();

    [GeneratedRegex("pseudomercator|webmercator|auxiliarysphere|googlemaps")]
    private static partial Regex WebMercator();
}

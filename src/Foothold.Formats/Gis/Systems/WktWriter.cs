using static System.FormattableString;

namespace Foothold.Formats.Gis.Systems;

/// <summary>Writes a system as WKT 1 in GDAL's dialect, which GeoPackages hold.</summary>
internal static class WktWriter
{
    public static string Write(Crs crs)
    {
        var name = crs.Name.Replace('"', '\'');
        var code = crs.Code is var (authority, number) ? $",AUTHORITY[\"{authority}\",\"{number}\"]" : "";
        var meridian = Invariant(
            $"PRIMEM[\"{(crs.PrimeMeridian == 0 ? "Greenwich" : "unnamed")}\",{crs.PrimeMeridian}]"
        );
        var angle = crs is { IsDegrees: true, DegreesPerUnit: not 1 }
            ? Invariant($"UNIT[\"unnamed\",{double.DegreesToRadians(crs.DegreesPerUnit)}]")
            : "UNIT[\"degree\",0.0174532925199433]";
        var geographic = $"GEOGCS[\"{name}\",{DatumOf(crs)},{meridian},{angle}";
        if (crs.Projection is not { } projection)
        {
            return $"{geographic}{code}]";
        }

        var (method, own) = MethodOf(crs, projection);
        (string Name, double Value)[] all =
        [
            .. own,
            ("false_easting", crs.Offset.X / crs.MetresPerUnit),
            ("false_northing", crs.Offset.Y / crs.MetresPerUnit),
        ];
        var parameters = string.Concat(all.Select(one => Invariant($",PARAMETER[\"{one.Name}\",{one.Value}]")));
        var unit = Invariant($"UNIT[\"{(crs.MetresPerUnit == 1 ? "metre" : "unnamed")}\",{crs.MetresPerUnit}]");
        var axes = crs.Axes switch
        {
            Axes.WestSouth => ",AXIS[\"Westing\",WEST],AXIS[\"Southing\",SOUTH]",
            Axes.SouthWest => ",AXIS[\"Southing\",SOUTH],AXIS[\"Westing\",WEST]",
            _ => "",
        };
        return $"PROJCS[\"{name}\",{geographic}],PROJECTION[\"{method}\"]{parameters},{unit}{axes}{code}]";
    }

    /// <summary>A system that is not tied to the Earth.</summary>
    public static string Local(double metresPerUnit) =>
        Invariant($"LOCAL_CS[\"local\",UNIT[\"{(metresPerUnit == 1 ? "metre" : "unnamed")}\",{metresPerUnit}]]");

    // A GIS has better shifts than ours for a datum that it knows by name, and uses them unless one is stated.
    private static string DatumOf(Crs crs)
    {
        var words = (crs.Datum ?? "unknown").Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ');
        var name = string.Join('_', string.Concat(words).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var shift =
            crs.Shift is null || crs.Shift.SequenceEqual(SystemTable.ShiftOf(name) ?? [])
                ? ""
                : $",TOWGS84[{string.Join(',', crs.Shift.Select(number => Invariant($"{number}")))}]";
        var ellipsoid = Invariant($"SPHEROID[\"unnamed\",{crs.Ellipsoid.Radius},{crs.Ellipsoid.InverseFlattening}]");
        return $"DATUM[\"{name}\",{ellipsoid}{shift}]";
    }

    private static (string Method, (string, double)[] Parameters) MethodOf(Crs crs, Projection projection)
    {
        var name = projection.WktName();
        var meridian = ("central_meridian", crs.Origin.Longitude);
        var latitude = ("latitude_of_origin", crs.Origin.Latitude);
        var scale = ("scale_factor", crs.Scale);
        var first = ("standard_parallel_1", crs.Parallels.First);
        var second = ("standard_parallel_2", crs.Parallels.Second);
        var azimuth = ("azimuth", crs.Skew.Azimuth);
        (string, double)[] centre =
        [
            ("latitude_of_center", crs.Origin.Latitude),
            ("longitude_of_center", crs.Origin.Longitude),
        ];
        var touches = crs.Parallels.First == crs.Parallels.Second && crs.Parallels.First == crs.Origin.Latitude;
        return projection switch
        {
            Projection.TransverseMercator when crs.Axes == Axes.WestSouth => (
                name + "_South_Orientated",
                [latitude, meridian, scale]
            ),
            Projection.Mercator when crs.Parallels.First != 0 => ("Mercator_2SP", [first, meridian]),
            Projection.LambertConic when touches => ("Lambert_Conformal_Conic_1SP", [latitude, meridian, scale]),
            Projection.LambertConic when crs.Scale != 1 => (
                "Lambert_Conformal_Conic",
                [latitude, meridian, first, second, scale]
            ),
            Projection.LambertConic => (name, [latitude, meridian, first, second]),
            Projection.Albers or Projection.EquidistantConic => (name, [.. centre, first, second]),
            Projection.ObliqueMercator or Projection.ObliqueMercatorFromEquator => (
                name,
                [.. centre, azimuth, ("rectified_grid_angle", crs.Skew.GridAngle), scale]
            ),
            Projection.Krovak => (name, [.. centre, azimuth, ("pseudo_standard_parallel_1", 78.5), scale]),
            Projection.LambertAzimuthal or Projection.AzimuthalEquidistant => (name, centre),
            Projection.Stereographic when Math.Abs(crs.Origin.Latitude) == 90 => (
                "Polar_Stereographic",
                [("latitude_of_origin", crs.Parallels.First), meridian, scale]
            ),
            Projection.CylindricalEqualArea => (name, [first, meridian]),
            Projection.Equirectangular => (name, [first, latitude, meridian]),
            Projection.Sinusoidal => (name, [centre[1]]),
            Projection.Mollweide or Projection.EckertIV or Projection.EqualEarth => (name, [meridian]),
            Projection.Cassini or Projection.Polyconic or Projection.NewZealand => (name, [latitude, meridian]),
            _ => (name, [latitude, meridian, scale]),
        };
    }
}

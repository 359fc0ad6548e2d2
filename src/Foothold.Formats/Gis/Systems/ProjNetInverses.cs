using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Foothold.Formats.Gis.Systems;

/// <summary>The inverse projections and the datum shift that ProjNET computes. They give degrees.</summary>
internal static class ProjNetInverses
{
    private static readonly CoordinateSystemFactory Systems = new();
    private static readonly AxisInfo East = new("east", AxisOrientationEnum.East);
    private static readonly AxisInfo North = new("north", AxisOrientationEnum.North);

    /// <summary>
    /// Takes metres from the origin at a scale of 1, as ProjNET's projections do not all apply those.
    /// </summary>
    /// <param name="method">ProjNET's name for the projection.</param>
    public static Inverse Of(Crs crs, string method)
    {
        var geographic = Geographic(crs);
        var projection = Systems.CreateProjection(
            method,
            method,
            [
                new("central_meridian", crs.Origin.Longitude),
                new("longitude_of_center", crs.Origin.Longitude),
                new("latitude_of_origin", crs.Origin.Latitude),
                new("latitude_of_center", crs.Origin.Latitude),
                new("standard_parallel_1", crs.Parallels.First),
                new("standard_parallel_2", crs.Parallels.Second),
                new("scale_factor", 1),
                new("false_easting", 0),
                new("false_northing", 0),
            ]
        );
        var projected = Systems.CreateProjectedCoordinateSystem(
            "projected",
            geographic,
            projection,
            LinearUnit.Metre,
            East,
            North
        );
        return Between(projected, geographic);
    }

    /// <summary>From the system's datum to WGS 84.</summary>
    public static Inverse Shift(Crs crs) => Between(Geographic(crs), GeographicCoordinateSystem.WGS84);

    private static Inverse Between(CoordinateSystem from, CoordinateSystem to) =>
        new CoordinateTransformationFactory().CreateFromCoordinateSystems(from, to).MathTransform.Transform;

    private static GeographicCoordinateSystem Geographic(Crs crs)
    {
        var (radius, inverseFlattening) = crs.Ellipsoid;
        var ellipsoid = Systems.CreateFlattenedSphere("ellipsoid", radius, inverseFlattening, LinearUnit.Metre);
        var shift = crs.Shift is { } s ? new Wgs84ConversionInfo(s[0], s[1], s[2], s[3], s[4], s[5], s[6]) : null;
        var datum = Systems.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, ellipsoid, shift);
        return Systems.CreateGeographicCoordinateSystem(
            "geographic",
            AngularUnit.Degrees,
            datum,
            PrimeMeridian.Greenwich,
            East,
            North
        );
    }
}

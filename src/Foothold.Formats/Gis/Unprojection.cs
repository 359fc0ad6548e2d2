using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Foothold.Formats.Gis;

/// <summary>Turns the coordinates of a system into WGS 84 longitude and latitude, with ProjNET.</summary>
internal sealed class Unprojection
{
    private readonly Crs crs;
    private readonly MathTransform? inverse;
    private readonly MathTransform? shift;

    public Unprojection(Crs crs)
    {
        this.crs = crs;
        var systems = new CoordinateSystemFactory();
        var transformations = new CoordinateTransformationFactory();
        var ellipsoid = systems.CreateFlattenedSphere(
            "ellipsoid",
            crs.Ellipsoid.Radius,
            crs.Ellipsoid.InverseFlattening,
            LinearUnit.Metre
        );
        var datum = systems.CreateHorizontalDatum(
            "datum",
            DatumType.HD_Geocentric,
            ellipsoid,
            crs.Shift is { } s ? new Wgs84ConversionInfo(s[0], s[1], s[2], s[3], s[4], s[5], s[6]) : null
        );
        AxisInfo east = new("east", AxisOrientationEnum.East),
            north = new("north", AxisOrientationEnum.North);
        var geographic = systems.CreateGeographicCoordinateSystem(
            "geographic",
            AngularUnit.Degrees,
            datum,
            PrimeMeridian.Greenwich,
            east,
            north
        );
        if (crs.Method is { } method)
        {
            // Offset and scale are undone here, because ProjNET's projections do not all apply them.
            var projection = systems.CreateProjection(
                method,
                method,
                [
                    new("central_meridian", crs.Origin.Longitude),
                    new("longitude_of_center", crs.Origin.Longitude),
                    new("latitude_of_origin", crs.Origin.Latitude),
                    new("latitude_of_center", crs.Origin.Latitude),
                    new("standard_parallel_1", crs.Parallels.First),
                    new("standard_parallel_2", crs.Parallels.Second),
                    new("azimuth", crs.Skew.Azimuth),
                    new("rectified_grid_angle", crs.Skew.GridAngle),
                    new("scale_factor", 1),
                    new("false_easting", 0),
                    new("false_northing", 0),
                ]
            );
            var projected = systems.CreateProjectedCoordinateSystem(
                "projected",
                geographic,
                projection,
                LinearUnit.Metre,
                east,
                north
            );
            inverse = transformations.CreateFromCoordinateSystems(projected, geographic).MathTransform;

            // Some unusual parameters send ProjNET to the wrong part of the world, without any error.
            var (longitude, latitude) = inverse.Transform(1, 1);
            if (
                !(
                    Earth
                        .PositionOf(longitude, latitude)
                        .DistanceTo(Earth.PositionOf(crs.Origin.Longitude, crs.Origin.Latitude)) < 100
                )
            )
            {
                throw new NotSupportedException("The projection does not find its own origin.");
            }
        }

        if (crs.Shift is not null)
        {
            shift = transformations
                .CreateFromCoordinateSystems(geographic, GeographicCoordinateSystem.WGS84)
                .MathTransform;
        }
    }

    /// <summary>
    /// Takes metres, or degrees if the system has no projection. NaN for a place that is not on the Earth.
    /// </summary>
    public (double X, double Y) ToLonLat(double x, double y)
    {
        try
        {
            (x, y) = Unproject(x, y);
            if (Math.Abs(x) <= 360 && Math.Abs(y) <= 90)
            {
                (x, y) = shift?.Transform(x, y) ?? (x, y);
                return (Math.Abs(x) > 180 ? Math.IEEERemainder(x, 360) : x, y);
            }
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException or InvalidOperationException)
        {
            // ProjNET's iterations give up on points far outside a projection.
        }

        return (double.NaN, double.NaN);
    }

    private (double X, double Y) Unproject(double x, double y)
    {
        if (inverse is null)
        {
            return (x, y);
        }

        // At the very origin, ProjNET's azimuthal projection loses the longitude.
        (x, y) = ((x - crs.Offset.X) / crs.Scale, (y - crs.Offset.Y) / crs.Scale);
        return Math.Abs(x) + Math.Abs(y) < 0.01 ? crs.Origin : inverse.Transform(x, y);
    }
}

using static System.Math;

namespace Foothold.Formats.Gis.Systems;

/// <summary>
/// Inverses of conic projections, in the terms of <see cref="CylindricalInverses"/>. A cone's constant is the share of
/// a full turn that the map spans, and is negative in the south.
/// </summary>
internal static class ConicInverses
{
    public static Inverse Conformal(Crs crs)
    {
        var (ellipsoid, origin, first, second) = Read(crs);
        var cone =
            first == second
                ? Sin(first)
                : Log(ellipsoid.Parallel(first) / ellipsoid.Parallel(second))
                    / (ellipsoid.Isometric(second) - ellipsoid.Isometric(first));
        var atEquator = ellipsoid.Parallel(first) * Exp(cone * ellipsoid.Isometric(first)) / cone;
        var atOrigin = Abs(crs.Origin.Latitude) == 90 ? 0 : atEquator * Exp(-cone * ellipsoid.Isometric(origin));
        return Unroll(cone, atOrigin, radius => ellipsoid.FromIsometric(Log(atEquator / radius) / cone));
    }

    public static Inverse EqualArea(Crs crs)
    {
        var (ellipsoid, origin, first, second) = Read(crs);
        var square = Pow(ellipsoid.Parallel(first), 2);
        var cone =
            first == second
                ? Sin(first)
                : (square - Pow(ellipsoid.Parallel(second), 2)) / (ellipsoid.Zone(second) - ellipsoid.Zone(first));
        var constant = square + (cone * ellipsoid.Zone(first));
        var atOrigin = Sqrt(constant - (cone * ellipsoid.Zone(origin))) / cone;
        return Unroll(cone, atOrigin, radius => ellipsoid.FromZone((constant - Pow(radius * cone, 2)) / cone));
    }

    public static Inverse Equidistant(Crs crs)
    {
        var (ellipsoid, origin, first, second) = Read(crs);
        var cone =
            first == second
                ? Sin(first)
                : (ellipsoid.Parallel(first) - ellipsoid.Parallel(second))
                    / (ellipsoid.Arc(second) - ellipsoid.Arc(first));
        var atEquator = (ellipsoid.Parallel(first) / cone) + ellipsoid.Arc(first);
        return Unroll(cone, atEquator - ellipsoid.Arc(origin), radius => ellipsoid.FromArc(atEquator - radius));
    }

    /// <summary>
    /// A conformal cone, tilted, on the sphere that fits best. Its tilt and parallel are always these.
    /// </summary>
    public static Inverse Krovak(Crs crs)
    {
        var (ellipsoid, centre, _, _) = Read(crs);
        var tilt = double.DegreesToRadians(30.28813975277778);
        var parallel = double.DegreesToRadians(78.5);
        var e2 = ellipsoid.EccentricitySquared;
        var stretch = Sqrt(1 + (e2 * Pow(Cos(centre), 4) / (1 - e2)));
        var lift = Atanh(Sin(centre) / stretch) - (stretch * ellipsoid.Isometric(centre));
        var atParallel = Sqrt(1 - e2) / (1 - (e2 * Pow(Sin(centre), 2))) / Tan(parallel);
        var cone = Sin(parallel);
        var onCone = Unroll(cone, 0, radius => Atan(Sinh(Atanh(cone) + (Log(atParallel / radius) / cone))));
        return (x, y) =>
        {
            var (turn, height) = onCone(x, y);
            var latitude = Asin((Cos(tilt) * Sin(height)) - (Sin(tilt) * Cos(height) * Cos(turn)));
            var longitude = Asin(Cos(height) * Sin(turn) / Cos(latitude)) / stretch;
            return (longitude, ellipsoid.FromIsometric((Atanh(Sin(latitude)) - lift) / stretch));
        };
    }

    private static (Ellipsoid Ellipsoid, double Origin, double First, double Second) Read(Crs crs) =>
        (
            crs.Ellipsoid,
            double.DegreesToRadians(crs.Origin.Latitude),
            double.DegreesToRadians(crs.Parallels.First),
            double.DegreesToRadians(crs.Parallels.Second)
        );

    /// <param name="atOrigin">The distance from the apex to the origin.</param>
    /// <param name="latitudeAt">Takes a distance from the apex. Both have the cone's sign.</param>
    private static Inverse Unroll(double cone, double atOrigin, Func<double, double> latitudeAt) =>
        (x, y) =>
        {
            var sign = CopySign(1, cone);
            return (Atan2(sign * x, sign * (atOrigin - y)) / cone, latitudeAt(sign * double.Hypot(x, atOrigin - y)));
        };
}

using static System.Math;

namespace Foothold.Formats.Gis.Systems;

/// <summary>
/// Inverses of cylindrical and world projections that ProjNET lacks, by the formulas of Snyder (1987) and IOGP Guidance
/// Note 7-2. They take radii, and give radians with longitudes from the central meridian.
/// </summary>
internal static class CylindricalInverses
{
    public static Inverse Mercator(Crs crs)
    {
        var scale = crs.Ellipsoid.Parallel(double.DegreesToRadians(crs.Parallels.First));
        return (x, y) => (x / scale, crs.Ellipsoid.FromIsometric(y / scale));
    }

    public static Inverse EqualArea(Crs crs)
    {
        var scale = crs.Ellipsoid.Parallel(double.DegreesToRadians(crs.Parallels.First));
        return (x, y) => (x / scale, crs.Ellipsoid.FromZone(2 * y * scale));
    }

    public static Inverse Equirectangular(Crs crs)
    {
        var scale = Cos(double.DegreesToRadians(crs.Parallels.First));
        return (x, y) => (x / scale, y + double.DegreesToRadians(crs.Origin.Latitude));
    }

    public static Inverse Sinusoidal(Crs crs) =>
        (x, y) =>
        {
            var latitude = crs.Ellipsoid.FromArc(y);
            return (x / crs.Ellipsoid.Parallel(latitude), latitude);
        };

    public static (double X, double Y) Mollweide(double x, double y)
    {
        var angle = Asin(y / Sqrt(2));
        return (PI * x / (Sqrt(8) * Cos(angle)), Asin(((2 * angle) + Sin(2 * angle)) / PI));
    }

    public static (double X, double Y) EckertIV(double x, double y)
    {
        var angle = Asin(y * Sqrt((4 + PI) / PI) / 2);
        var (sin, cos) = SinCos(angle);
        return (x * Sqrt(PI * (4 + PI)) / (2 * (1 + cos)), Asin((angle + (sin * cos) + (2 * sin)) / (2 + (PI / 2))));
    }

    /// <summary>After Šavrič, Patterson and Jenny (2019).</summary>
    public static Inverse EqualEarth(Crs crs)
    {
        (double Factor, int Power)[] northing = [(1.340264, 1), (-0.081106, 3), (0.000893, 7), (0.003796, 9)];
        var hemisphere = crs.Ellipsoid.Zone(PI / 2);
        var radius = Sqrt(hemisphere / 2);
        return (x, y) =>
        {
            var angle = y / radius;
            var slope = 1.0;
            for (var step = 0; step < 8; step++)
            {
                slope = northing.Sum(term => term.Factor * term.Power * Pow(angle, term.Power - 1));
                angle -= (northing.Sum(term => term.Factor * Pow(angle, term.Power)) - (y / radius)) / slope;
            }

            var longitude = Sqrt(3) / 2 * x / radius * slope / Cos(angle);
            return (longitude, crs.Ellipsoid.FromZone(hemisphere * 2 / Sqrt(3) * Sin(angle)));
        };
    }

    /// <summary>Hotine's oblique Mercator. The single letters are those of the Guidance Note.</summary>
    public static Inverse Oblique(Crs crs)
    {
        var ellipsoid = crs.Ellipsoid;
        var e2 = ellipsoid.EccentricitySquared;
        var centre = double.DegreesToRadians(crs.Origin.Latitude);
        var azimuth = double.DegreesToRadians(crs.Skew.Azimuth);
        var (sinGrid, cosGrid) = SinCos(double.DegreesToRadians(crs.Skew.GridAngle));
        var flat = 1 - (e2 * Pow(Sin(centre), 2));
        var b = Sqrt(1 + (e2 * Pow(Cos(centre), 4) / (1 - e2)));
        var a = b * Sqrt(1 - e2) / flat;
        var d = Max(1, b * Sqrt(1 - e2) / (Cos(centre) * Sqrt(flat)));
        var g = CopySign(Sqrt((d * d) - 1), centre);
        var logH = Log(d + g) - (b * ellipsoid.Isometric(centre));
        var gamma = Asin(Sin(azimuth) / d);
        var meridian = -Asin(Clamp(g * Tan(gamma), -1, 1)) / b;
        var isFromCentre = crs.Projection == Projection.ObliqueMercator;
        var toCentre = isFromCentre ? CopySign(a / b * Atan(Abs(g / Cos(azimuth))), centre) : 0;
        return (x, y) =>
        {
            var across = b * ((x * cosGrid) - (y * sinGrid)) / a;
            var along = b * ((y * cosGrid) + (x * sinGrid) + toCentre) / a;
            var s = -Sinh(across);
            var u = ((Sin(along) * Cos(gamma)) + (s * Sin(gamma))) / Cosh(across);
            var longitude = meridian - (Atan2((s * Cos(gamma)) - (Sin(along) * Sin(gamma)), Cos(along)) / b);
            return (longitude, ellipsoid.FromIsometric((Atanh(u) - logH) / b));
        };
    }
}

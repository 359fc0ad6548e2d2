using System.Numerics;
using static System.Math;

namespace Foothold.Formats.Gis.Systems;

/// <summary>Inverses of projections around one centre, in the terms of <see cref="CylindricalInverses"/>.</summary>
internal static class AzimuthalInverses
{
    public static Inverse EqualArea(Crs crs)
    {
        var ellipsoid = crs.Ellipsoid;
        var origin = double.DegreesToRadians(crs.Origin.Latitude);
        var hemisphere = ellipsoid.Zone(PI / 2);
        var radius = Sqrt(hemisphere / 2);
        var centre = Asin(Clamp(ellipsoid.Zone(origin) / hemisphere, -1, 1));
        var squeeze = IsPolar(crs) ? 1 : ellipsoid.Parallel(origin) / (radius * Cos(centre));
        return (x, y) =>
        {
            var arc = 2 * Asin(double.Hypot(x / squeeze, y * squeeze) / (2 * radius));
            var (longitude, latitude) = Walk(centre, Atan2(x / squeeze, y * squeeze), arc);
            return (longitude, ellipsoid.FromZone(hemisphere * Sin(latitude)));
        };
    }

    public static Inverse Stereographic(Crs crs)
    {
        var ellipsoid = crs.Ellipsoid;
        var origin = double.DegreesToRadians(crs.Origin.Latitude);
        var centre = Atan(Sinh(ellipsoid.Isometric(origin)));
        var size = 2 * ellipsoid.Parallel(origin) / Cos(centre);
        if (IsPolar(crs))
        {
            // Just short of the pole, where both factors have a limit.
            var trueAt = Min(double.DegreesToRadians(Abs(crs.Parallels.First)), (PI / 2) - 1e-6);
            size = ellipsoid.Parallel(trueAt) * Exp(ellipsoid.Isometric(trueAt));
        }

        return (x, y) =>
        {
            var (longitude, latitude) = Walk(centre, Atan2(x, y), 2 * Atan(double.Hypot(x, y) / size));
            return (longitude, ellipsoid.FromIsometric(Asinh(Tan(latitude))));
        };
    }

    /// <summary>Follows the geodesic from the centre, by Vincenty's (1975) series to the first order.</summary>
    public static Inverse Equidistant(Crs crs)
    {
        var flattening = crs.Ellipsoid.Flattening;
        var centre = Atan((1 - flattening) * Tan(double.DegreesToRadians(crs.Origin.Latitude)));
        return (x, y) =>
        {
            var bearing = Atan2(x, y);
            var fromEquator = Atan2(Tan(centre), Cos(bearing));
            var atEquator = Cos(centre) * Sin(bearing);
            var u2 = (1 - (atEquator * atEquator)) * (Pow(1 - flattening, -2) - 1);
            var first = double.Hypot(x, y) / ((1 - flattening) * (1 + (u2 / 4) - (3 * u2 * u2 / 64)));
            var arc = first;
            for (var step = 0; step < 4; step++)
            {
                arc = first + (((u2 / 4) - (u2 * u2 / 8)) * Sin(arc) * Cos((2 * fromEquator) + arc));
            }

            var (longitude, reduced) = Walk(centre, bearing, arc);
            return (longitude - (flattening * atEquator * arc), Atan(Tan(reduced) / (1 - flattening)));
        };
    }

    /// <summary>
    /// The New Zealand Map Grid, a complex polynomial with the coefficients that its survey office published.
    /// </summary>
    public static Inverse NewZealand(Crs crs)
    {
        Complex[] terms =
        [
            new(0.7557853228, 0),
            new(0.249204646, 0.003371507),
            new(-0.001541739, 0.041058560),
            new(-0.10162907, 0.01727609),
            new(-0.26623489, -0.36249218),
            new(-0.6870983, -1.1651967),
        ];
        var origin = crs.Ellipsoid.Isometric(double.DegreesToRadians(crs.Origin.Latitude));
        return (x, y) =>
        {
            var place = new Complex(y, x) / terms[0];
            for (var step = 0; step < 6; step++)
            {
                var (value, slope) = (Complex.Zero, Complex.Zero);
                for (var power = terms.Length; power > 0; power--)
                {
                    value = (value + terms[power - 1]) * place;
                    slope = (slope * place) + (power * terms[power - 1]);
                }

                place -= (value - new Complex(y, x)) / slope;
            }

            return (place.Imaginary, crs.Ellipsoid.FromIsometric(origin + place.Real));
        };
    }

    private static bool IsPolar(Crs crs) => Abs(crs.Origin.Latitude) > 89.9999;

    /// <summary>Where an arc of a great circle ends, on a sphere. This form holds at the poles too.</summary>
    private static (double Longitude, double Latitude) Walk(double from, double bearing, double arc)
    {
        var north = Sin(arc) * Cos(bearing);
        var outward = (Cos(from) * Cos(arc)) - (Sin(from) * north);
        var east = Sin(arc) * Sin(bearing);
        var up = (Sin(from) * Cos(arc)) + (Cos(from) * north);
        return (Atan2(east, outward), Atan2(up, double.Hypot(east, outward)));
    }
}

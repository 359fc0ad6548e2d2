using NetTopologySuite.Geometries;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Gis.Systems;

/// <summary>Measures shapes in longitude and latitude on the WGS 84 ellipsoid.</summary>
internal static class Earth
{
    public const double Radius = 6_378_137;
    public const double InverseFlattening = 298.257223563;
    private const double EccentricitySquared = (2 - (1 / InverseFlattening)) / InverseFlattening;

    /// <summary>
    /// Metres from the Earth's centre. A straight line is 0.1% shorter than the way over the surface at 1,000 km.
    /// </summary>
    public static Position PositionOf(double longitude, double latitude)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(latitude));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(longitude));
        var normal = Radius / Math.Sqrt(1 - (EccentricitySquared * sinLat * sinLat));
        return new Position(
            normal * cosLat * cosLon,
            normal * cosLat * sinLon,
            normal * (1 - EccentricitySquared) * sinLat
        );
    }

    public static Position CentreOf(Geometry shape)
    {
        var centre = shape as Point ?? Unwrapped(shape).Centroid;
        return PositionOf(centre.X, centre.Y);
    }

    /// <summary>Square metres, measured in the ellipsoid's cylindrical equal-area projection.</summary>
    public static double AreaOf(Geometry shape) =>
        Unwrapped(shape)
            .Moved(
                (longitude, latitude) =>
                {
                    var e = Math.Sqrt(EccentricitySquared);
                    var sin = Math.Sin(double.DegreesToRadians(latitude));
                    var q =
                        (1 - EccentricitySquared)
                        * ((sin / (1 - (EccentricitySquared * sin * sin))) + (Math.Atanh(e * sin) / e));
                    return (Radius * double.DegreesToRadians(longitude), Radius * q / 2);
                }
            )
            .Area;

    /// <summary>A copy with every corner moved. Rings stay closed, even if a corner moves to two places.</summary>
    public static Geometry Moved(this Geometry shape, Func<double, double, (double X, double Y)> move)
    {
        var copy = shape.Copy();
        copy.Apply(new Mover(move));
        return copy;
    }

    /// <summary>
    /// With longitudes within 180 degrees of one, which keeps what lies around the 180th meridian together.
    /// </summary>
    public static Geometry Around(this Geometry shape, double longitude)
    {
        var box = shape.EnvelopeInternal;
        var isNear = box.IsNull || (box.MinX > longitude - 180 && box.MaxX < longitude + 180);
        return isNear ? shape : shape.Moved((x, y) => (longitude + Math.IEEERemainder(x - longitude, 360), y));
    }

    private static Geometry Unwrapped(Geometry shape) => shape.Around(shape.Coordinate.X);

    private sealed class Mover(Func<double, double, (double X, double Y)> move) : ICoordinateSequenceFilter
    {
        private (double X, double Y) first;

        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var corner = (X: seq.GetX(i), Y: seq.GetY(i));
            first = i == 0 ? corner : first;
            var (x, y) = i > 0 && corner == first ? (seq.GetX(0), seq.GetY(0)) : move(corner.X, corner.Y);
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}

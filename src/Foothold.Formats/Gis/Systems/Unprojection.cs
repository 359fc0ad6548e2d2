namespace Foothold.Formats.Gis.Systems;

/// <summary>From a place on a map to its longitude and latitude.</summary>
internal delegate (double X, double Y) Inverse(double x, double y);

/// <summary>Turns the coordinates of a system into WGS 84 longitude and latitude, and back.</summary>
internal sealed class Unprojection
{
    private readonly Crs crs;
    private readonly Inverse? inverse;
    private readonly Inverse? shift;

    /// <exception cref="NotSupportedException">The parameters make no projection.</exception>
    public Unprojection(Crs crs)
    {
        this.crs = crs;
        try
        {
            inverse = crs.Projection is { } projection ? InverseOf(projection) : null;
            shift = crs.Shift is null ? null : ProjNetInverses.Shift(crs);
        }
        catch (Exception error)
            when (error is ArgumentException or ArithmeticException or System.Reflection.TargetInvocationException)
        {
            throw new NotSupportedException(error.Message, error);
        }
    }

    /// <summary>
    /// Takes metres, or the system's angles if it has no projection. NaN for a place that is not on the Earth.
    /// </summary>
    public (double X, double Y) ToLonLat(double x, double y)
    {
        try
        {
            (x, y) = Unproject(x, y);
            if (Math.Abs(x) <= 360 && Math.Abs(y) <= 90)
            {
                x += crs.PrimeMeridian;
                (x, y) = shift?.Invoke(x, y) ?? (x, y);
                return (Math.Abs(x) > 180 ? Math.IEEERemainder(x, 360) : x, y);
            }
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException or InvalidOperationException)
        {
            // ProjNET's iterations give up on points far outside a projection.
        }

        return (double.NaN, double.NaN);
    }

    /// <summary>The other way, by Newton's method. NaN if that does not find the place.</summary>
    /// <param name="near">A place on the map, in the same region.</param>
    public (double X, double Y) FromLonLat(double longitude, double latitude, (double X, double Y) near)
    {
        const int MostSteps = 40;
        const int MostHalvings = 12;

        // Degrees. The step that is still taken from there leaves nanometres.
        const double CloseEnough = 1e-7;
        var nudge = crs.IsDegrees ? 1e-5 : 1;
        var (x, y) = near;
        var miss = Miss(x, y);
        for (var step = 0; step < MostSteps && double.IsFinite(Size(miss)); step++)
        {
            var (byX, byY) = (Miss(x + nudge, y), Miss(x, y + nudge));
            var (eastByX, northByX) = (Math.IEEERemainder(byX.East - miss.East, 360), byX.North - miss.North);
            var (eastByY, northByY) = (Math.IEEERemainder(byY.East - miss.East, 360), byY.North - miss.North);
            var determinant = (eastByX * northByY) - (eastByY * northByX);
            var stepX = nudge * ((miss.East * northByY) - (miss.North * eastByY)) / determinant;
            var stepY = nudge * ((miss.North * eastByX) - (miss.East * northByX)) / determinant;
            if (Size(miss) < CloseEnough)
            {
                // At a pole, or on the map's very edge, there is no further step.
                return double.IsFinite(stepX + stepY) ? (x - stepX, y - stepY) : (x, y);
            }

            // On a map of the world, a whole step can lead off its edge.
            var next = Miss(x - stepX, y - stepY);
            for (var halving = 0; halving < MostHalvings && !(Size(next) < Size(miss)); halving++)
            {
                (stepX, stepY) = (stepX / 2, stepY / 2);
                next = Miss(x - stepX, y - stepY);
            }

            (x, y, miss) = (x - stepX, y - stepY, next);
        }

        return (double.NaN, double.NaN);

        static double Size((double East, double North) miss) => double.Hypot(miss.East, miss.North);

        (double East, double North) Miss(double atX, double atY)
        {
            var (east, north) = ToLonLat(crs.IsDegrees ? Math.IEEERemainder(atX, 360 / crs.DegreesPerUnit) : atX, atY);
            return (Math.IEEERemainder(east - longitude, 360), north - latitude);
        }
    }

    private (double X, double Y) Unproject(double x, double y)
    {
        if (inverse is null)
        {
            return (x * crs.DegreesPerUnit, y * crs.DegreesPerUnit);
        }

        // The series of Cassini's inverse holds only near its meridian.
        if (crs.Projection == Projection.Cassini && Math.Abs(x - crs.Offset.X) > 1.5e6)
        {
            return (double.NaN, double.NaN);
        }

        (x, y) = crs.Axes switch
        {
            // Files mix Krovak's three orders of axes up. Wherever it is used, the southing is the greater.
            _ when crs is { Projection: Projection.Krovak, Offset: (0, 0) } && x > 0 && y > 0 => (
                -Math.Min(x, y),
                -Math.Max(x, y)
            ),
            Axes.WestSouth => (-x, -y),
            Axes.SouthWest => (-y, -x),
            _ => (x, y),
        };
        return inverse((x - crs.Offset.X) / crs.Scale, (y - crs.Offset.Y) / crs.Scale);
    }

    private Inverse InverseOf(Projection projection) =>
        projection switch
        {
            Projection.TransverseMercator => ProjNetInverses.Of(crs, "transverse_mercator"),
            Projection.Polyconic => ProjNetInverses.Of(crs, "polyconic"),
            Projection.Cassini => ProjNetInverses.Of(crs, "cassini_soldner"),
            Projection.DoubleStereographic => ProjNetInverses.Of(crs, "oblique_stereographic"),
            Projection.Mercator => InDegrees(CylindricalInverses.Mercator(crs)),
            Projection.CylindricalEqualArea => InDegrees(CylindricalInverses.EqualArea(crs)),
            Projection.Equirectangular => InDegrees(CylindricalInverses.Equirectangular(crs)),
            Projection.Sinusoidal => InDegrees(CylindricalInverses.Sinusoidal(crs)),
            Projection.Mollweide => InDegrees(CylindricalInverses.Mollweide),
            Projection.EckertIV => InDegrees(CylindricalInverses.EckertIV),
            Projection.EqualEarth => InDegrees(CylindricalInverses.EqualEarth(crs)),
            Projection.ObliqueMercator or Projection.ObliqueMercatorFromEquator => InDegrees(
                CylindricalInverses.Oblique(crs)
            ),
            Projection.LambertConic => InDegrees(ConicInverses.Conformal(crs)),
            Projection.Albers => InDegrees(ConicInverses.EqualArea(crs)),
            Projection.EquidistantConic => InDegrees(ConicInverses.Equidistant(crs)),
            Projection.Krovak => InDegrees(ConicInverses.Krovak(crs)),
            Projection.LambertAzimuthal => InDegrees(AzimuthalInverses.EqualArea(crs)),
            Projection.AzimuthalEquidistant => InDegrees(AzimuthalInverses.Equidistant(crs)),
            Projection.Stereographic => InDegrees(AzimuthalInverses.Stereographic(crs)),
            _ => InDegrees(AzimuthalInverses.NewZealand(crs)),
        };

    // Our own inverses take radii, and give radians with longitudes from the central meridian.
    private Inverse InDegrees(Inverse own) =>
        (x, y) =>
        {
            var (east, north) = own(x / crs.Ellipsoid.Radius, y / crs.Ellipsoid.Radius);
            var longitude = Math.IEEERemainder(crs.Origin.Longitude + double.RadiansToDegrees(east), 360);
            return (Math.Abs(east) <= Math.Tau ? longitude : double.NaN, double.RadiansToDegrees(north));
        };
}

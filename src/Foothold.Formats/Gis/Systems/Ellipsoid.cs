namespace Foothold.Formats.Gis.Systems;

/// <summary>The figure of the Earth, and the kinds of latitude that projections work in. Angles are radians.</summary>
/// <param name="Radius">Metres, at the equator.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal readonly record struct Ellipsoid(double Radius, double InverseFlattening)
{
    // Each step of the iterations gains about two digits.
    private const int Steps = 7;

    public static Ellipsoid Wgs84 => new(Earth.Radius, Earth.InverseFlattening);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    public double Eccentricity => Math.Sqrt(EccentricitySquared);

    /// <summary>The radius of a parallel, as a share of the equator's.</summary>
    public double Parallel(double latitude) =>
        Math.Cos(latitude) / Math.Sqrt(1 - (EccentricitySquared * Math.Pow(Math.Sin(latitude), 2)));

    /// <summary>The northing of a Mercator map, in radii.</summary>
    public double Isometric(double latitude) =>
        Math.Asinh(Math.Tan(latitude)) - (Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude)));

    public double FromIsometric(double isometric)
    {
        var latitude = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            latitude = Math.Atan(Math.Sinh(isometric + (Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude)))));
        }

        return latitude;
    }

    /// <summary>The area between the equator and a parallel, in units of π radii squared.</summary>
    public double Zone(double latitude)
    {
        var sin = Math.Sin(latitude);
        var e = Eccentricity;
        return e == 0 ? 2 * sin : (1 - (e * e)) * ((sin / (1 - (e * e * sin * sin))) + (Math.Atanh(e * sin) / e));
    }

    public double FromZone(double zone)
    {
        var onSphere = Math.Asin(zone / Zone(Math.PI / 2));
        var e2 = EccentricitySquared;
        var e4 = e2 * e2;
        var e6 = e4 * e2;
        return onSphere
            + (((e2 / 3) + (31 * e4 / 180) + (517 * e6 / 5040)) * Math.Sin(2 * onSphere))
            + (((23 * e4 / 360) + (251 * e6 / 3780)) * Math.Sin(4 * onSphere))
            + (761 * e6 / 45360 * Math.Sin(6 * onSphere));
    }

    /// <summary>The length of a meridian from the equator, in radii, by Helmert's series.</summary>
    public double Arc(double latitude)
    {
        var n = Flattening / (2 - Flattening);
        var series =
            ((1 + (n * n / 4)) * latitude)
            - (1.5 * (n - (n * n * n / 8)) * Math.Sin(2 * latitude))
            + (15 * n * n / 16 * Math.Sin(4 * latitude))
            - (35 * n * n * n / 48 * Math.Sin(6 * latitude));
        return series / (1 + n);
    }

    public double FromArc(double arc)
    {
        var latitude = arc;
        for (var step = 0; step < Steps; step++)
        {
            latitude += arc - Arc(latitude);
        }

        return latitude;
    }
}

namespace Foothold.Formats.Gis;

/// <summary>A coordinate reference system, in terms that do not depend on how it was written down.</summary>
/// <param name="Method">The projection, by ProjNET's name for it; null for longitude and latitude.</param>
internal sealed record Crs(string Name, string? Method)
{
    public const string TransverseMercator = "transverse_mercator";
    public const string Mercator = "mercator_1sp";
    public const string Conic = "lambert_conformal_conic_2sp";
    public const string Albers = "albers_conic_equal_area";
    public const string Azimuthal = "lambert_azimuthal_equal_area";
    public const string Stereographic = "oblique_stereographic";
    public const string ObliqueMercator = "hotine_oblique_mercator";

    public static Crs Wgs84 { get; } = new("WGS 84 longitude and latitude", null);

    /// <summary>The ellipsoid: metres, and 0 for the inverse flattening of a sphere.</summary>
    public (double Radius, double InverseFlattening) Ellipsoid { get; init; } = (Earth.Radius, Earth.InverseFlattening);

    /// <summary>
    /// Helmert's seven parameters to WGS 84. Without them, longitude and latitude are taken as they are.
    /// </summary>
    public double[]? Shift { get; init; }

    /// <summary>Degrees.</summary>
    public (double Longitude, double Latitude) Origin { get; init; }

    /// <summary>Degrees.</summary>
    public (double First, double Second) Parallels { get; init; }

    /// <summary>False easting and northing, in metres.</summary>
    public (double X, double Y) Offset { get; init; }

    public double Scale { get; init; } = 1;

    /// <summary>For oblique projections, in degrees.</summary>
    public (double Azimuth, double GridAngle) Skew { get; init; }

    public double MetresPerUnit { get; init; } = 1;

    /// <summary>Whether the datum is an old one, and nothing says how far it lies from WGS 84.</summary>
    public bool LacksShift =>
        Shift is null && Ellipsoid.InverseFlattening != 0 && Math.Abs(Ellipsoid.Radius - Earth.Radius) > 3;
}

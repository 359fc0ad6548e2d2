namespace Foothold.Formats.Gis.Systems;

/// <summary>A coordinate reference system, in terms that do not depend on how it was written down.</summary>
/// <param name="Projection">Null for longitude and latitude.</param>
internal sealed record Crs(string Name, Projection? Projection)
{
    public static Crs Wgs84 { get; } =
        new("WGS 84 longitude and latitude", null) { Code = ("EPSG", 4326), Datum = "WGS_1984" };

    /// <summary>Null unless the system was given by one.</summary>
    public (string Authority, int Number)? Code { get; init; }

    /// <summary>The WKT that it was read from, to be written out unchanged. Null if there was none.</summary>
    public string? Wkt { get; init; }

    /// <summary>The datum's name, by which a GIS chooses its own shift. Null if it has none.</summary>
    public string? Datum { get; init; }

    public Ellipsoid Ellipsoid { get; init; } = Ellipsoid.Wgs84;

    /// <summary>
    /// Helmert's seven parameters to WGS 84. Without them, longitude and latitude are taken as they are.
    /// </summary>
    public double[]? Shift { get; init; }

    /// <summary>Degrees east of Greenwich, from which the system counts its longitudes.</summary>
    public double PrimeMeridian { get; init; }

    /// <summary>Degrees.</summary>
    public (double Longitude, double Latitude) Origin { get; init; }

    /// <summary>Degrees. The first is the latitude of true scale, for a projection that has one.</summary>
    public (double First, double Second) Parallels { get; init; }

    /// <summary>False easting and northing, in metres.</summary>
    public (double X, double Y) Offset { get; init; }

    public double Scale { get; init; } = 1;

    /// <summary>For oblique projections, in degrees.</summary>
    public (double Azimuth, double GridAngle) Skew { get; init; }

    public Axes Axes { get; init; }

    public double MetresPerUnit { get; init; } = 1;

    /// <summary>For longitude and latitude: 0.9 where they are in grads.</summary>
    public double DegreesPerUnit { get; init; } = 1;

    public bool IsDegrees => Projection is null;

    /// <summary>Whether the datum is an old one, and nothing says how far it lies from WGS 84.</summary>
    public bool LacksShift =>
        Shift is null && Ellipsoid.InverseFlattening != 0 && Math.Abs(Ellipsoid.Radius - Earth.Radius) > 3;

    /// <summary>Coordinates in other units than the system's own make another system.</summary>
    public Crs InUnit(double metres) =>
        Math.Abs(metres - MetresPerUnit) < 1e-9 ? this : this with { MetresPerUnit = metres, Code = null, Wkt = null };

    /// <summary>
    /// On the other's datum, if they share an old ellipsoid and one states no shift. A .prj has no room for one, and
    /// shifting only one of two files would part them by hundreds of metres.
    /// </summary>
    public Crs Beside(Crs? other) =>
        other is not null
        && (LacksShift || other.LacksShift)
        && Math.Abs(Ellipsoid.Radius - other.Ellipsoid.Radius) < 0.01
            ? this with
            {
                Shift = other.Shift,
            }
            : this;

    public static Crs Utm(int zone, bool north) =>
        new($"UTM zone {zone}{(north ? 'N' : 'S')}", Systems.Projection.TransverseMercator)
        {
            Origin = ((6 * zone) - 183, 0),
            Scale = 0.9996,
            Offset = (500_000, north ? 0 : 10_000_000),
        };
}

/// <summary>Where x and y point.</summary>
internal enum Axes
{
    EastNorth,
    WestSouth,
    SouthWest,
}

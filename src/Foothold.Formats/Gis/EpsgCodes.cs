using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis;

/// <summary>The coordinate systems that are known by their EPSG code. Any other needs its WKT.</summary>
/// <remarks>Modern datums lie within two metres of WGS 84, and are taken for it.</remarks>
internal static class EpsgCodes
{
    private static readonly (double, double) Bessel = (6_377_397.155, 299.1528128);

    /// <summary>The shift to WGS 84 of an old datum that is still in use, by the name that WKT gives it.</summary>
    public static double[]? ShiftOf(string datum) =>
        Heading.Squeeze(datum).TrimStart('d') switch
        {
            "osgb1936" or "osgb36" or "ordnancesurveyofgreatbritain1936" =>
            [
                446.448,
                -125.157,
                542.06,
                0.15,
                0.247,
                0.842,
                -20.489,
            ],
            "amersfoort" => [565.417, 50.3319, 465.552, -0.398957, 0.343988, -1.8774, 4.0725],
            "ch1903" => [674.374, 15.056, 405.346, 0, 0, 0, 0],
            _ => null,
        };

    public static Crs? Find(long code) =>
        Define(code) is { } crs ? crs with { Name = $"EPSG:{code} ({crs.Name})" } : null;

    private static Crs? Define(long code) =>
        code switch
        {
            4326 or 4979 => Crs.Wgs84,
            4258 or 4269 or 4283 or 4167 or 4617 or 4674 or 6318 or 7844 => new("longitude and latitude", null),
            3857 or 3785 or 900913 or 102100 => new("Web Mercator", Crs.Mercator) { Ellipsoid = (Earth.Radius, 0) },
            3395 => new("World Mercator", Crs.Mercator),
            (>= 32601 and <= 32660) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923) => Utm(
                code % 100,
                north: true
            ),
            (>= 32701 and <= 32760) or (>= 28348 and <= 28358) or (>= 7846 and <= 7859) => Utm(
                code % 100,
                north: false
            ),
            >= 31978 and <= 31985 => Utm(code - 31960, north: false),
            3067 => Utm(35, north: true) with { Name = "TM35FIN" },
            3006 => Utm(33, north: true) with { Name = "SWEREF99 TM" },
            2157 => new("Irish Transverse Mercator", Crs.TransverseMercator)
            {
                Origin = (-8, 53.5),
                Scale = 0.99982,
                Offset = (600_000, 750_000),
            },
            2180 => new("Poland CS92", Crs.TransverseMercator)
            {
                Origin = (19, 0),
                Scale = 0.9993,
                Offset = (500_000, -5_300_000),
            },
            2193 => new("NZTM2000", Crs.TransverseMercator)
            {
                Origin = (173, 0),
                Scale = 0.9996,
                Offset = (1_600_000, 10_000_000),
            },
            27700 => new("British National Grid", Crs.TransverseMercator)
            {
                Ellipsoid = (6_377_563.396, 299.3249646),
                Shift = ShiftOf("OSGB 1936"),
                Origin = (-2, 49),
                Scale = 0.9996012717,
                Offset = (400_000, -100_000),
            },
            28992 => new("RD New", Crs.Stereographic)
            {
                Ellipsoid = Bessel,
                Shift = ShiftOf("Amersfoort"),
                Origin = (5.38763888888889, 52.1561605555556),
                Scale = 0.9999079,
                Offset = (155_000, 463_000),
            },
            2056 => new("Swiss LV95", Crs.ObliqueMercator)
            {
                Ellipsoid = Bessel,
                Shift = ShiftOf("CH1903+"),
                Origin = (7.43958333333333, 46.9524055555556),
                Skew = (90, 90),
                Offset = (2_600_000, 1_200_000),
            },
            3035 => new("LAEA Europe", Crs.Azimuthal) { Origin = (10, 52), Offset = (4_321_000, 3_210_000) },
            2154 => new("Lambert-93", Crs.Conic)
            {
                Origin = (3, 46.5),
                Parallels = (49, 44),
                Offset = (700_000, 6_600_000),
            },
            32119 => new("North Carolina", Crs.Conic)
            {
                Origin = (-79, 33.75),
                Parallels = (36 + (1 / 6.0), 34 + (1 / 3.0)),
                Offset = (609_601.22, 0),
            },
            2264 => Define(32119)! with { Name = "North Carolina, US feet", MetresPerUnit = Units.UsSurveyFoot },
            5070 => new("Conus Albers", Crs.Albers) { Origin = (-96, 23), Parallels = (29.5, 45.5) },
            3310 => new("California Albers", Crs.Albers)
            {
                Origin = (-120, 0),
                Parallels = (34, 40.5),
                Offset = (0, -4_000_000),
            },
            3005 => new("BC Albers", Crs.Albers)
            {
                Origin = (-126, 45),
                Parallels = (50, 58.5),
                Offset = (1_000_000, 0),
            },
            3577 or 9473 => new("Australian Albers", Crs.Albers) { Origin = (132, 0), Parallels = (-18, -36) },
            _ => null,
        };

    private static Crs Utm(long zone, bool north) =>
        new($"UTM zone {zone}{(north ? 'N' : 'S')}", Crs.TransverseMercator)
        {
            Origin = ((6 * zone) - 183, 0),
            Scale = 0.9996,
            Offset = (500_000, north ? 0 : 10_000_000),
        };
}

using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Rasters;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Gdal;

/// <summary>A coordinate system, and a place where it is used.</summary>
/// <param name="Cell">A cell of about 100 m, in the system's units.</param>
/// <param name="Slack">Metres by which our one shift of its datum may differ from the one that PROJ chooses.</param>
internal sealed record Site(string System, double Longitude, double Latitude, double Cell = 100, double Slack = 0.1)
{
    public static readonly Site[] All =
    [
        new("EPSG:32632", 9.3, 45.2),
        new("EPSG:32756", 151, -33),
        new("EPSG:4326", -71.2, -41.1, Cell: 0.001),
        new("EPSG:4326", 179.9, -16.5, Cell: 0.001),
        new("EPSG:3857", 24.9, 60.2),
        new("EPSG:3035", 4.4, 52),
        new("EPSG:3067", 20, 60.2),
        new("EPSG:2154", 2.5, 47),
        new("EPSG:2193", 174.8, -41.3),
        new("EPSG:3577", 146, -42),
        new("EPSG:3031", 166, -77),
        new("EPSG:6933", 30, -20),
        new("EPSG:5880", -48, -15),
        new("EPSG:4269", -90, 40, Cell: 0.001, Slack: 3),
        new("EPSG:5070", -110, 44, Slack: 3),
        new("EPSG:2264", -79, 35.6, Cell: 300, Slack: 3),
        new("EPSG:2222", -110.5, 33, Cell: 300, Slack: 3),
        new("EPSG:27700", -2.8, 52.7, Slack: 5),
        new("EPSG:2056", 8.2, 46.8, Slack: 3),
        new("EPSG:28992", 5.4, 52.1, Slack: 3),
        new("EPSG:31467", 9.2, 49.5, Slack: 5),
        new("EPSG:5514", 15.5, 49.8, Slack: 15),
        new("EPSG:26710", -122.5, 44, Slack: 30),
        new("EPSG:27572", 2.9, 46.1, Slack: 5),
        new("EPSG:4807", 2.9, 46.1, Cell: 0.001, Slack: 5),
        new("ESRI:54009", 135, -25),
        new("ESRI:54009", -150, 66),
        new("ESRI:102003", -100, 38, Slack: 3),
        new("+proj=laea +lat_0=-2 +lon_0=37 +datum=WGS84 +units=km", 36.8, -1.3, Cell: 0.1),
        new("+proj=aea +lat_1=20 +lat_2=-23 +lon_0=25 +datum=WGS84 +units=us-ft +x_0=1000", 31, -24, Cell: 300),
        new("+proj=sinu +R=6371007.181", 102, 15),
        new("+proj=tmerc +lon_0=-3 +k=0.9996 +x_0=500000 +ellps=intl +towgs84=-87,-98,-121", -3.7, 40.4),
        new("+proj=lcc +lat_1=46.8 +lat_0=46.8 +x_0=600000 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320", 3, 46),
    ];

    public bool HasCode => System.StartsWith("EPSG", StringComparison.Ordinal);

    /// <summary>The sides of two boxes in longitude and latitude lie within so many metres.</summary>
    public static void AssertNear(Envelope expected, Envelope actual, double metres)
    {
        var apart = Math.Max(
            Earth.PositionOf(expected.MinX, expected.MinY).DistanceTo(Earth.PositionOf(actual.MinX, actual.MinY)),
            Earth.PositionOf(expected.MaxX, expected.MaxY).DistanceTo(Earth.PositionOf(actual.MaxX, actual.MaxY))
        );
        Assert.True(apart <= metres, $"{actual} is {apart:F2} m from {expected}.");
    }

    public Grid GridOf(GdalFolder gdal, int columns, int rows)
    {
        var (x, y) = gdal.Transform("EPSG:4326", System, Longitude, Latitude);
        return new(columns, rows, Cell * Math.Round(x / Cell), Cell * Math.Round(y / Cell), Cell, Cell);
    }
}

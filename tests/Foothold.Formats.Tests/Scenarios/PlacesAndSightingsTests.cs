using System.Text;
using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Scenarios;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class PlacesAndSightingsTests
{
    private const string Ponds = "id,lon,lat,cost\n1,10,50,1\n2,10.1,50,1\n3,10.2,50,1\n";

    [Theory]
    [InlineData("lat,lon\n33 51 36 S,151 12 36 E", 151.21, -33.86)]
    [InlineData("lat,lon\nS33°51.6',W70:30", -70.5, -33.86)]
    [InlineData("lat,lon\n33.86S,0.5W", -0.5, -33.86)]
    [InlineData("lat,lon\n51°30′0″,-0°30′0″", -0.5, 51.5)]
    [InlineData("Latitude (S),Longitude (°W)\n33.86,70.5", -70.5, -33.86)]
    [InlineData("lat_N,lon_W\n40,-70.5", -70.5, 40)]
    [InlineData("lat,ns,lon,ew\n33.86,S,70.5,W", -70.5, -33.86)]
    [InlineData("Grid Ref\nTG5140913177", 1.71604, 52.65798)]
    public void AnglesAndHemispheres_AreReadAsWritten(string table, double longitude, double latitude) =>
        Assert.InRange(Places(table).Single().DistanceTo(Earth.PositionOf(longitude, latitude)), 0, 5);

    [Theory]
    [InlineData("x,y,zone\n714000,5543000,32N\n286000,5543000,33N", "", 1900)]
    [InlineData("x,y,zone\n714000,5543000,32U\n286000,5543000,33U", "", 1900)]
    [InlineData("x,y,utm_zone\n714000,5543000,32\n286000,5543000,33", ", 'crs': 32632", 1900)]
    [InlineData("x,y,zone\n714000,5543000,1\n716000,5543000,2", "", 2000)]
    public void ZonesOfUtm_AreHeeded_AndOtherZonesAreNot(string table, string more, double metres)
    {
        var places = Places(table, more);
        Assert.Equal(metres, places[0].DistanceTo(places[1]), 100.0);
    }

    [Theory]
    [InlineData("x,y,zone\n714000,5543000,32\n286000,5543000,32N\n286000,5543000,33N", "which hemisphere")]
    [InlineData("lat,Longitude (W)\n1,2\n1,-2", "both signs")]
    [InlineData("lat,lon\n51 30 W,2", "not a number")]
    [InlineData("gridref\nJ 123 456", "British grid")]
    public void PlacesInDoubt_AreRefused(string table, string message) => Unnamed(table, "").IsRefusedWith(message);

    [Theory]
    [InlineData(
        "gbifID\tspecies\tdecimalLatitude\tdecimalLongitude\toccurrenceStatus\tcoordinateUncertaintyInMeters\n9\tA b\t50.0003\t10.1\tPRESENT\t10\n8\tA b\t50\t10\tABSENT\t\n7\tA b\t50\t10.2\tPRESENT\t28000",
        "2"
    )]
    [InlineData(
        "COMMON NAME\tOBSERVATION COUNT\tLATITUDE\tLONGITUDE\nWren\tX\t50\t10.2\nWren\t2\t50\t10.2\nWren\t1\t55\t10",
        "3"
    )]
    [InlineData("id,lat,lon\n1,50,10.2\n2,50,10.1", "2 3")]
    [InlineData("site,lat,lon,seen\n1,50,10.2,1", "1")]
    [InlineData("site,visit1,visit2,visit3\n1,0,0,NA\n2,0,1,0\n3,NA,NA,2", "2 3")]
    [InlineData("1\n3\n", "1 3")]
    [InlineData("id,occupied\n1e+00,1\n2,0", "1")]
    public void Sightings_AreMatchedByPlace_UnlessTheyNameTheirPatch(string table, string occupied) =>
        Assert.Equal(
            occupied,
            string.Join(
                ' ',
                Surveyed(table).Read().Landscape.Patches.Where(patch => patch.Occupied).Select(patch => patch.Id)
            )
        );

    [Theory]
    [InlineData("species,lat,lon\nA,50,10\nB,50,10.1", "more than one species")]
    [InlineData("species,pu,amount\n7,1,1\n8,1,1", "\"where\": {\"species\": \"8\"}")]
    [InlineData("id,year,occupied\n1,2019,1\n1,2020,0", "more than one year")]
    [InlineData("lat,lon\n10,50", "No sighting lies in or near")]
    public void SightingsThatWouldMislead_AreRefused(string table, string message) =>
        Surveyed(table).IsRefusedWith(message);

    [Fact]
    public void GeoPackage_IsReadWithTheEditsInItsLog()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(
            folder.PathTo("a.gpkg"),
            Layers.GeoPackage([Layers.Feature(new Point(1, 1), "a", cost: 1)], 4326)
        );
        folder.Write(
            "scenario.json",
            Encoding.UTF8.GetString(new Project().Set("{'patches': 'a.gpkg', 'parcels': null}").Files["scenario.json"])
        );
        using var editor = new SqliteConnection($"Data Source={folder.PathTo("a.gpkg")};Pooling=false");
        editor.Open();
        using var edit = editor.CreateCommand();
        edit.CommandText = "PRAGMA journal_mode = WAL; UPDATE units SET cost = 99;";
        edit.ExecuteNonQuery();

        var scenario = ScenarioReader.ReadFile(folder.Path);

        Assert.Equal(99, scenario.Landscape.Parcels[0].Cost);
        Assert.Contains(scenario.Inputs, input => input.Path == "a.gpkg-wal");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Rings_InAnyOrderAndEitherWinding_GiveTheAreaThatAMapShows(bool isReversed)
    {
        static LinearRing Ring(double x, double side, bool clockwise) =>
            ((Polygon)Layers.Square(x, x, side)).Shell is var ring && ring.IsCCW == clockwise
                ? (LinearRing)ring.Reverse()
                : ring;

        // A hole before its shell, an island in the hole, and a part that overlaps the shell's corner.
        LinearRing[] rings =
        [
            Ring(2, 4, isReversed),
            Ring(0, 10, !isReversed),
            Ring(3, 1, !isReversed),
            Ring(9, 2, !isReversed),
        ];

        Assert.Equal(100 - 16 + 1 + 3, ShapeRepair.FromRings(rings).Area);
    }

    [Theory]
    [InlineData("a.rds", new byte[] { 0x58, 0x0A, 0, 0, 0, 3 }, "readRDS")]
    [InlineData("a.RData", new byte[] { 0x42, 0x5A, 0x68, 0, 0 }, "load(")]
    [InlineData("a.img", new byte[] { 1, 0, 0, 1, 1 }, "gdal_translate")]
    public void ForeignFormat_IsNamed_WithItsCommand(string name, byte[] start, string command) =>
        new Project().With(name, start).Set($"{{'patches': '{name}'}}").IsRefusedWith("not read", command);

    private static Project Unnamed(string table, string more) =>
        new Project()
            .With("p.csv", table)
            .Set(
                $"{{'parcels': null, 'occupied': [], 'patches': {{'path': 'p.csv', 'columns': {{'id': '#'}}, 'defaults': {{'cost': 1}}{more}}}}}"
            );

    private static List<Foothold.Core.Landscapes.Position> Places(string table, string more = "") =>
        [.. Unnamed(table, more).Read().Landscape.Patches.Select(patch => patch.Position)];

    private static Project Surveyed(string table) =>
        new Project()
            .With("p.csv", Ponds)
            .With("seen.csv", table)
            .Set("{'patches': 'p.csv', 'parcels': null, 'occupied': 'seen.csv'}");
}

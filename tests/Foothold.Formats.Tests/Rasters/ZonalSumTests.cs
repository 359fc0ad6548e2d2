using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Rasters;
using Foothold.Formats.Tests.Gis;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Foothold.Formats.Tests.Rasters;

/// <summary>A raster's sum over a polygon depends on the ground that it covers, and on nothing else.</summary>
public sealed class ZonalSumTests
{
    private const int Side = 12;

    private static readonly (string System, double X, double Y)[] Sites =
    [
        ("EPSG:32632", 500_000, 5_000_000),
        ("EPSG:3035", 4_400_000, 2_600_000),
        ("EPSG:2056", 2_600_000, 1_200_000),
        ("EPSG:27700", 450_000, 250_000),
        ("ESRI:54009", 700_000, 5_400_000),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Foothold.Tests.Seeds.Count(usual: 10, many: 300))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheSum_DoesNotChangeWithARingsStart_ItsDirection_Parts_OrTheLayersSystem(int seed)
    {
        var random = new Random(seed);
        var (system, left, top) = Sites[seed % Sites.Length];
        var grid = new Grid(Side, Side, left, top, 100, 100) { Crs = system };
        float[] costs = [.. Enumerable.Range(0, grid.Cells).Select(_ => random.Next(1, 100))];
        var shape = RandomShapes.InCells(random, Side, Side).Moved(grid.PlaceOf);
        var expected = costs.Select((cost, cell) => cost * shape.Intersection(grid.ShapeOf(cell)).Area / 1e4).Sum();
        Geometry[] forms =
        [
            .. Enumerable.Range(0, 8).Select(start => Restarted(shape, start)),
            .. Enumerable.Range(0, 8).Select(start => Restarted(shape.Reverse(), start)),
            InParts(shape, grid),
        ];

        foreach (var layerSystem in (string[])[system, "EPSG:4326", "EPSG:3857"])
        {
            var moved = forms.Select(form => Moved(form, system, layerSystem));
            var sums = Sums(GeoTiffWriter.Write(grid, [("cost", costs)]), moved, layerSystem);

            // An edge that is straight in one system bends a little in another.
            Assert.All(sums, sum => Assert.Equal(expected, sum, 5e-4 * expected));
        }
    }

    [Theory]
    [InlineData(-180)]
    [InlineData(0)]
    public void AShapeAcrossTheEdgeOfAMapOfTheWorld_IsSummedWhole(double west)
    {
        var grid = new Grid(360, 180, west, 90, 1, 1) { Crs = "EPSG:4326" };
        var ones = GeoTiffWriter.Write(grid, [("cost", [.. Enumerable.Repeat(1f, grid.Cells)])]);
        var whole = Layers.Square(west - 1, 10, 2).Moved((x, y) => (Math.IEEERemainder(x, 360), y));

        Assert.All(Sums(ones, Enumerable.Range(0, 4).Select(start => Restarted(whole, start)), "EPSG:4326"), sum =>
            Assert.Equal(4, sum, 1e-6)
        );
    }

    [Fact]
    public void ACellThatAShapeOnlyBorders_IsNotItsOwn()
    {
        var grid = new Grid(3, 1, 500_000, 5_000_000, 30, 30) { Crs = "EPSG:32632" };
        var rounded = Moved(grid.ShapeOf(1), "EPSG:32632", "EPSG:4326")
            .Moved((x, y) => (Math.Round(x, 7), Math.Round(y, 7)));
        var project = new Project()
            .With("birds.tif", GeoTiffWriter.Write(grid, [("birds", [1, 0, 1])]))
            .With("p.geojson", Layers.GeoJson([Layers.Feature(rounded, "between")]))
            .Set("{'parcels': null, 'patches': {'path': 'p.geojson', 'rasters': {'occupied': 'birds.tif'}}}");

        Assert.False(project.Read().Landscape.Patches[0].Occupied);
    }

    private static IEnumerable<double> Sums(byte[] raster, IEnumerable<Geometry> shapes, string system) =>
        new Project()
            .With("cost.tif", raster)
            .With("p.geojson", Layers.GeoJson(shapes.Select((shape, place) => Layers.Feature(shape, $"{place}"))))
            .Set("{'parcels': null}")
            .Set($"{{'patches': {{'path': 'p.geojson', 'crs': '{system}', 'rasters': {{'cost': 'cost.tif'}}}}}}")
            .Read()
            .Landscape.Parcels.Select(parcel => parcel.Cost);

    private static Geometry Moved(Geometry shape, string from, string to)
    {
        var (source, target) = (new Unprojection(CrsText.Parse(from)), new Unprojection(CrsText.Parse(to)));
        return from == to
            ? shape
            : shape.Moved(source.ToLonLat).Moved((east, north) => target.FromLonLat(east, north, (0, 0)));
    }

    private static MultiPolygon Restarted(Geometry shape, int start)
    {
        LinearRing Turned(LineString ring)
        {
            var corners = ring.Coordinates[..^1];
            return new([
                .. Enumerable.Range(start, corners.Length + 1).Select(place => corners[place % corners.Length]),
            ]);
        }

        return new([
            .. Polygons(shape).Select(part => new Polygon(Turned(part.Shell), [.. part.Holes.Select(Turned)])),
        ]);
    }

    // West and east of a line through the grid, a hair apart so that they stay two.
    private static MultiPolygon InParts(Geometry shape, Grid grid)
    {
        Geometry Between(double west, double east) =>
            ShapeRepair.Intersection(
                shape,
                GeometryFactory.Floating.ToGeometry(new Envelope(west, east, 0, Side)).Moved(grid.PlaceOf)
            );

        return new([.. Polygons(Between(0, 5.5)), .. Polygons(Between(5.5001, Side))]);
    }

    private static IEnumerable<Polygon> Polygons(Geometry shape) =>
        PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(part => !part.IsEmpty);
}

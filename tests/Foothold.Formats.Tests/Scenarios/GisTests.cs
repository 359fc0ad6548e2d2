using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Scenarios;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class GisTests
{
    internal const string EsriWebMercator =
        """PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]""";
    private const string Clarke =
        """GEOGCS["old",DATUM["old",SPHEROID["Clarke 1866",6378206.4,294.9786982]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]""";
    private const string TexasInFeet =
        $"""PROJCS["Texas",{Clarke},PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",2000000],PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",-99],PARAMETER["Standard_Parallel_1",28.38333333333333],PARAMETER["Standard_Parallel_2",30.28333333333333],PARAMETER["Latitude_Of_Origin",27.83333333333333],UNIT["Foot_US",0.3048006096012192]]""";
    private const string Jamaica =
        $"""PROJCS["Jamaica",{Clarke},PROJECTION["Lambert_Conformal_Conic_1SP"],PARAMETER["latitude_of_origin",18],PARAMETER["central_meridian",-77],PARAMETER["scale_factor",1],PARAMETER["false_easting",250000],PARAMETER["false_northing",150000],UNIT["metre",1],AXIS["Easting",EAST]]""";
    private const string OldAlbers =
        $"""PROJCS["Albers",{Clarke},PROJECTION["Albers"],PARAMETER["Central_Meridian",-96],PARAMETER["Standard_Parallel_1",29.5],PARAMETER["Standard_Parallel_2",45.5],PARAMETER["Latitude_Of_Origin",23],UNIT["Meter",1]]""";

    // Well-known worked examples, one or more for each kind of projection.
    [Theory]
    [InlineData("EPSG:3857", -11169055.58, 2800000.00, -100.333333, 24.381787)]
    [InlineData(EsriWebMercator, -11169055.58, 2800000.00, -100.333333, 24.381787)]
    [InlineData("urn:ogc:def:crs:EPSG::3035", 3962799.45, 2999718.85, 5, 50)]
    [InlineData(TexasInFeet, 2963503.91, 254759.80, -96, 28.5)]
    [InlineData(Jamaica, 255966.58, 142493.51, -76.943683, 17.932167)]
    [InlineData(OldAlbers, 1885472.7, 1535925.0, -75, 35)]
    [InlineData("27700", 651409.903, 313177.270, 1.716052, 52.657979)]
    [InlineData("epsg:28992", 155000, 463000, 5.387206, 52.155174)]
    [InlineData("EPSG:2056", 2700000, 1100000, 8.730497, 46.044131)]
    [InlineData("EPSG:32617", 630084, 4833438, -79.387139, 43.642567)]
    public void ToLonLat_MatchesKnownPoints(string text, double x, double y, double longitude, double latitude)
    {
        var crs = CrsText.Parse(text);
        var (east, north) = new Unprojection(crs).ToLonLat(x * crs.MetresPerUnit, y * crs.MetresPerUnit);
        Assert.InRange(Earth.PositionOf(east, north).DistanceTo(Earth.PositionOf(longitude, latitude)), 0, 3);
    }

    [Theory]
    [InlineData(20, 60)]
    [InlineData(147, -42)]
    [InlineData(179.9, -17)]
    public void Read_MetresDegreesAndWebMercator_AgreeOnDistances(double longitude, double latitude)
    {
        var random = new Random(1);
        var metres = Enumerable
            .Range(0, 30)
            .Select(_ => (X: random.NextDouble() * 20_000, Y: random.NextDouble() * 20_000))
            .ToList();
        var degrees = metres.ConvertAll(p => InDegrees(p.X, p.Y, longitude, latitude));
        var mercator = degrees.ConvertAll(p => InWebMercator(p.X, p.Y));
        static Scenario Read(List<(double X, double Y)> points, string crs) =>
            new Project()
                .With(
                    "p.csv",
                    "id,x,y,parcel,occupied\n" + string.Concat(points.Select((p, i) => $"{i},{p.X},{p.Y},north,1\n"))
                )
                .Set($"{{'patches': {{'path': 'p.csv', 'crs': {crs}}}}}")
                .Read();
        static IEnumerable<double> Distances(Scenario s) =>
            s.Landscape.Patches.SelectMany(
                (a, i) => s.Landscape.Patches.Take(i).Select(b => a.Position.DistanceTo(b.Position))
            );

        var truth = Distances(Read(metres, "null")).ToList();
        Assert.All(
            Distances(Read(degrees, "4326")).Zip(truth).Concat(Distances(Read(mercator, "3857")).Zip(truth)),
            pair => Assert.InRange(pair.First / pair.Second, 0.995, 1.005)
        );
    }

    [Theory]
    [InlineData("a.geojson", "a.geojson")]
    [InlineData("a.gpkg", "a.gpkg")]
    [InlineData("a.zip", "a.zip")]
    [InlineData("a.shp", "a.shp a.dbf a.cpg a.prj")]
    public void Read_Polygons_GiveTrueAreasAndKeepTheirShapes(string path, string inputs)
    {
        var scenario = WithLayers().Set($"{{'patches': '{path}', 'parcels': null}}").Read();
        var (first, second) = (scenario.Landscape.Patches[0], scenario.Landscape.Patches[1]);
        Assert.Equal(
            ("Å", true, "b", false, 2.125),
            (first.Id, first.Occupied, second.Id, second.Occupied, scenario.Landscape.Parcels[1].Cost)
        );
        Assert.InRange(first.Area, 0.998e6, 1.002e6);
        Assert.InRange(first.Position.DistanceTo(second.Position), 2995, 3005);
        Assert.True(scenario.Geography!.IsLonLat);
        Assert.Equal(20, scenario.Geography.Parcels[0]!.EnvelopeInternal.MinX, 6);
        Assert.Equal(["scenario.json", .. inputs.Split(' ')], scenario.Inputs.Select(input => input.Path));
    }

    [Fact]
    public void Read_PatchesWithoutAParcelColumn_AreJoinedByLocation()
    {
        var project = WithLayers()
            .With("p.csv", "id,lat,lon,occupied\nu,60.004,20.06,1\nv,60.004,20.01,0\nw,61,20,0")
            .Set("{'patches': 'p.csv', 'parcels': 'a.shp'}");
        project.IsRefusedWith("row 4", "no parcel in a.shp");
        Assert.Equal(
            [
                [1],
                [0],
            ],
            project.Set("{'skipIncomplete': true}").Read().Landscape.Patches.Select(patch => patch.Parcels)
        );
        project.With("p.csv", "id,x,y,occupied\nu,500,500,1").IsRefusedWith("no coordinate system");
    }

    [Fact]
    public void Holding_PolygonAcrossParcels_TakesTheLargestShare()
    {
        var finder = new ShapeIndex([Layers.Square(0, 0, 10), Layers.Square(10, 0, 10)], isLonLat: false);
        Assert.Equal([1], finder.Holding(Layers.Square(9, 1, 3)).Parcels);
        Assert.Equal(
            [1],
            finder
                .Holding(new NetTopologySuite.IO.WKTReader().Read("POLYGON Z ((9 1 5, 14 1 5, 14 4 5, 9 1 5))"))
                .Parcels
        );
        Assert.Equal([0, 1], finder.Holding(new Point(10, 5)).Parcels);
        Assert.Empty(finder.Holding(Layers.Square(20, 0, 3)).Parcels);
    }

    [Theory]
    [InlineData("id,x,y\na,19.76,60.33", "", "look like degrees")]
    [InlineData("id,x,y\na,19.76,60.33", ", 'crs': 'EPSG:3067'", "is not in degrees")]
    [InlineData("id,lon,lat\na,-33.1,151.2", "", "not a place on Earth")]
    [InlineData("id,x,y\na,500,500", ", 'crs': 'EPSG:9999'", ".prj file")]
    [InlineData("id,x (furlongs),y\na,500,500", "", "no single known unit")]
    [InlineData("id,x,y,lon,lat\na,100,6700,20,60\nb,100,6711,20,60.1", "", "\"units\": \"km\"")]
    public void Read_DoubtfulCoordinates_AreRefused(string table, string more, string message) =>
        new Project()
            .With("p.csv", table)
            .Set(
                $"{{'parcels': null, 'occupied': [], 'patches': {{'path': 'p.csv', 'defaults': {{'cost': 1}}{more}}}}}"
            )
            .IsRefusedWith(message);

    [Fact]
    public void Read_LayerThatCannotBeUsed_IsRefused()
    {
        var project = WithLayers().Set("{'patches': 'a.shp', 'parcels': null}");
        project
            .With(
                "a.prj",
                EsriWebMercator
                    .Replace("Web_Mercator_Auxiliary_Sphere", "World")
                    .Replace("Mercator_Auxiliary_Sphere", "Robinson")
            )
            .IsRefusedWith("Robinson");
        project.Files.Remove("a.dbf");
        project.IsRefusedWith(".dbf is missing");
        project
            .With("a.shp", Layers.GeoJson([Layers.Feature(new LineString([new(1, 1), new(2, 2)]), "a")]))
            .IsRefusedWith("LineString");
        project
            .With(
                "a.shp",
                Layers.GeoPackage(
                    [Layers.Feature(new Point(1, 1), "a")],
                    4326,
                    "INSERT INTO gpkg_contents VALUES ('more', 'features');"
                )
            )
            .IsRefusedWith("more than one layer");
        project
            .With(
                "a.shp",
                Layers.GeoPackage(
                    [Layers.Feature(new Point(1, 1), "a")],
                    4326,
                    "ALTER TABLE units RENAME TO t; CREATE VIEW units AS SELECT * FROM t;"
                )
            )
            .IsRefusedWith("view");
    }

    /// <summary>Two squares of 1 km, 3 km apart, in every GIS format.</summary>
    [Fact]
    public void Read_PatchesWithOnlyAnX_BesideParcelsThatArePolygons_AreToldOfTheY() =>
        WithLayers()
            .With("patches.csv", "id,x,occupied\na,1000,1\nb,2000,0\n")
            .With("links.csv", "from,to,probability\na,b,0.5\nb,a,0.5\n")
            .Set("{'parcels': 'a.geojson', 'model': {'type': 'links', 'links': 'links.csv', 'extinction': 0.1}}")
            .IsRefusedWith("patches.csv", "column y");

    internal static Project WithLayers()
    {
        static Feature[] Squares(Func<double, double, (double, double)> project) =>
            [
                .. new[] { ("Å", 0, 1.0, 1), ("b", 3000, 2.125, 0) }.Select(s =>
                    Layers.Feature(
                        Layers.Square(s.Item2, 0, 1000).Moved((x, y) => InDegrees(x, y, 20, 60)).Moved(project),
                        s.Item1,
                        s.Item3,
                        s.Item4
                    )
                ),
            ];
        var parts = Layers.ShapefileParts("a", Squares(InWebMercator), EsriWebMercator);
        return parts
            .Aggregate(new Project(), (project, part) => project.With(part.Key, part.Value))
            .With("a.zip", Project.Zip(parts))
            .With("a.geojson", Layers.GeoJson(Squares((x, y) => (x, y))))
            .With("a.gpkg", Layers.GeoPackage(Squares(InWebMercator), 3857));
    }

    // By the usual series for the length of a degree, which shares nothing with the code under test.
    private static (double X, double Y) InDegrees(double east, double north, double longitude, double latitude)
    {
        static double Cos(double degrees) => Math.Cos(double.DegreesToRadians(degrees));
        latitude += north / (111_132.92 - (559.82 * Cos(2 * latitude)) + (1.175 * Cos(4 * latitude)));
        return (
            Math.IEEERemainder(longitude + (east / ((111_412.84 * Cos(latitude)) - (93.5 * Cos(3 * latitude)))), 360),
            latitude
        );
    }

    private static (double X, double Y) InWebMercator(double longitude, double latitude) =>
        (
            6_378_137 * double.DegreesToRadians(longitude),
            6_378_137 * Math.Asinh(Math.Tan(double.DegreesToRadians(latitude)))
        );
}

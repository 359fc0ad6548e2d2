using System.Text;
using Foothold.Core.Landscapes;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Features;

namespace Foothold.Formats.Tests.Gis;

/// <summary>The expected figures are those of GDAL and PROJ.</summary>
public sealed class LayerCaseTests
{
    [Theory]
    [InlineData("geojson-nan", 16)]
    [InlineData("kml-xsi", 4)]
    [InlineData("shapefile-edited", 16)]
    public void EveryFeature_IsRead(string name, int features) =>
        Assert.Equal(features, GisCase.Load(name).Read().Landscape.Patches.Count);

    [Fact]
    public void AnEditedShapefile_WithoutItsIndex_IsRefusedWithTheCure()
    {
        var project = GisCase.Load("shapefile-edited");
        project.Files.Remove("p.shx");

        project.IsRefusedWith("p.shp", ".shx");
    }

    [Theory]
    [InlineData("NaN", "no cost")]
    [InlineData("-Infinity", "column cost")]
    public void NonNumbers_AreLeftAloneInText_AndAreNoCost(string cost, string message)
    {
        const string Id = "NaN \" Infinity";
        var layer = Layers
            .GeoJson([Layers.Feature(Layers.Square(20, 60, 0.01), Id, cost: 77)])
            .Replace("\\u0022", "\\\"");
        var project = new Project().Set("{'patches': 'p.geojson', 'parcels': null}").With("p.geojson", layer);
        Assert.Equal(Id, project.Read().Landscape.Patches[0].Id);

        project.With("p.geojson", layer.Replace("77", cost)).IsRefusedWith(message);
    }

    [Theory]
    [InlineData("Point", "[NaN, NaN]")]
    [InlineData("MultiPolygon", "[[]]")]
    public void AnEmptyShape_IsARowWithNoCoordinates(string type, string coordinates)
    {
        var layer = Layers.GeoJson([Layers.Feature(Layers.Square(20, 60, 0.01), "a"), Layers.Feature(null, "b")]);
        var empty = $$"""{"type": "{{type}}", "coordinates": {{coordinates}}}""";

        new Project()
            .Set("{'patches': 'p.geojson', 'parcels': null}")
            .With("p.geojson", layer.Replace("\"geometry\":null", $"\"geometry\": {empty}"))
            .IsRefusedWith("no coordinates (id b)");
    }

    [Theory]
    [InlineData("6.000000000000000")]
    [InlineData("6.000")]
    public void IdsFromARealField_HaveNoPadding_AndStillMatchThoseThatHave(string padded)
    {
        double[] ids = [6, 6.5, 1000];
        var features = ids.Select(id => new Feature(
            Layers.Square(1000 * id, 5000, 10),
            new AttributesTable { { "id", id }, { "cost", 1 } }
        ));
        var project = new Project().Set($"{{'patches': 'p.shp', 'parcels': null, 'occupied': ['{padded}']}}");
        foreach (var (name, bytes) in Layers.ShapefileParts("p", features, null))
        {
            project.With(name, bytes);
        }

        Assert.Equal(
            [("6", true), ("6.5", false), ("1000", false)],
            project.Read().Landscape.Patches.Select(patch => (patch.Id, patch.Occupied))
        );
    }

    [Fact]
    public void ABoundaryList_HeadedIdAndId2_HoldsBothWays()
    {
        var project = GisCase.Load("bound-heading-id");
        var links = Assert.IsType<LinksModel>(project.Read().Model).Links;

        Assert.Equal(6, links.Count);
    }

    [Theory]
    [InlineData("4")]
    [InlineData("0")]
    public void ACircuitscapeMatrix_ThatLacksOnePatch_IsReadByItsLabels(string absent)
    {
        var project = GisCase.Load("circuitscape-one-short");
        project.With("pu.dat", Encoding.UTF8.GetString(project.Files["pu.dat"]).Replace("\n4,", $"\n{absent},"));

        var scenario = project.Read();

        var neighbours = ((DistanceModel)scenario.Model!).Neighbours!;
        Assert.Equal([(1, 100), (2, 200), (4, 900)], neighbours[0].Select(to => (to.Patch, to.Distance)));
        Assert.Empty(neighbours[3]);
        Assert.Contains(scenario.Notes, note => note.Contains($"lacks 1 patch ({absent})"));
    }

    [Fact]
    public void AMatrix_WhoseFirstRowCouldBeDistancesOrLabels_IsWarnedOf()
    {
        var rows = Enumerable
            .Range(0, 5)
            .Select(row => string.Join(' ', Enumerable.Range(0, 5).Select(column => Math.Abs(row - column))));

        var scenario = GisCase.Load("circuitscape-one-short").With("r_resistances.out", string.Join('\n', rows)).Read();

        Assert.Equal([1, 2, 3, 4], ((DistanceModel)scenario.Model!).Neighbours![0].Select(to => to.Distance));
        Assert.Contains("top left corner", Assert.Single(scenario.Warnings));
    }

    [Fact]
    public void ABoundSystem_IsShiftedAsItSays()
    {
        var scenario = GisCase.Load("wkt2-boundcrs").Read();

        Assert.InRange(scenario.Landscape.Patches[0].Position.DistanceTo(Earth.PositionOf(-3, 40)), 0, 0.1);
        Assert.DoesNotContain(scenario.Notes, note => note.Contains("shift"));
    }

    [Theory]
    [InlineData("EPSG:24879", true)]
    [InlineData("EPSG:32719", false)]
    [InlineData("+proj=utm +zone=19 +south +ellps=intl +towgs84=-328,340,-329", false)]
    public void AShiftThatCanBeTensOfMetresOff_IsNoted(string system, bool isNoted) =>
        Assert.Equal(
            isNoted,
            GisCase.Load("datum-psad56").With("p.prj", system).Read().Notes.Any(note => note.Contains("m off"))
        );

    [Theory]
    [InlineData("LOCAL_CS[\"site\",LOCAL_DATUM[\"site\",0],UNIT[\"foot\",0.3048]]", "null")]
    [InlineData(
        "ENGCRS[\"site\",EDATUM[\"site\"],CS[Cartesian,2],AXIS[\"x\",east,LENGTHUNIT[\"foot\",0.3048]]]",
        "null"
    )]
    [InlineData("EPSG:2222", "'planar'")]
    public void APlaneInFeet_IsMeasuredInFeet(string system, string setting)
    {
        var project = new Project().Set($"{{'patches': {{'path': 'p.shp', 'crs': {setting}}}, 'parcels': null}}");
        foreach (
            var (name, bytes) in Layers.ShapefileParts(
                "p",
                [Layers.Feature(Layers.Square(7e5, 7e5, 1000), "a")],
                system
            )
        )
        {
            project.With(name, bytes);
        }

        Assert.Equal(9.290304, project.Read().Hectares(), 1e-6);
    }

    [Theory]
    [InlineData("Nouvelle_Triangulation_Francaise_(Paris)")]
    [InlineData("Nouvelle_Triangulation_Francaise_Paris")]
    public void ADatumNamedWithItsMeridian_HasTheShiftOfItsNamesake(string datum) =>
        Assert.Equal([-168, -60, 320, 0, 0, 0, 0], SystemTable.ShiftOf(datum)!);

    [Fact]
    public void ALayerThatLostItsShift_StillLiesOnItsRaster()
    {
        const string System = "+proj=utm +zone=30 +ellps=intl";
        var scenario = new Project()
            .With("cost.asc", Rasters.RasterScenarioTests.Ascii("1 2 3", "4 5 6", "7 8 9"))
            .With("cost.prj", $"{System} +towgs84=-87,-98,-121")
            .With("p.geojson", Layers.GeoJson([Layers.Feature(Layers.Square(1100, 1800, 100), "middle")]))
            .Set("{'parcels': null}")
            .Set($"{{'patches': {{'path': 'p.geojson', 'crs': '{System}', 'rasters': {{'cost': 'cost.asc'}}}}}}")
            .Read();

        Assert.Equal(5, scenario.Cost());
    }

    [Fact]
    public void AShapefilesSystem_KeepsItsCode_UnlessItsNumbersWereChanged()
    {
        var project = GisCase.Load("gpkg-unknown-datum");
        var moved = Encoding.UTF8.GetString(project.Files["p.prj"]).Replace("-123.0", "-122.0");

        var own = project.Read().Geography!.Native.System!;
        var changed = project.With("p.prj", moved).Read().Geography!.Native.System!;

        Assert.Equal(("EPSG", 26710), own.Code);
        Assert.Equal((null, moved), (changed.Code, changed.Wkt));
    }

    [Theory]
    [InlineData("linux-x64")]
    [InlineData("linux-arm64")]
    public void TheSqliteThatIsShipped_LoadsOnGlibc228(string platform)
    {
        var library = File.ReadAllBytes(
            Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native", "libe_sqlite3.so")
        );

        var needed = Encoding
            .Latin1.GetString(library)
            .Split('\0')
            .Where(symbol => symbol.StartsWith("GLIBC_2", StringComparison.Ordinal));

        Assert.InRange(needed.Max(symbol => Version.Parse(symbol["GLIBC_".Length..]))!, new(2, 0), new(2, 28));
    }
}

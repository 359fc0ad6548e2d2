using Foothold.Formats.Scenarios.Starting;
using Foothold.Formats.Tests.Gis;
using Foothold.Formats.Tests.Scenarios;
using static Foothold.Formats.Tests.Rasters.RasterScenarioTests;

namespace Foothold.Formats.Tests.Rasters;

/// <summary>The expected figures are GDAL's.</summary>
public sealed class RasterCaseTests
{
    [Theory]
    [InlineData("aux-xml-nodata", 10)]
    [InlineData("float-min-nodata", 10)]
    [InlineData("mask-alpha", 36)]
    [InlineData("msk-sidecar", 10)]
    [InlineData("raster-over-rectangles", 9)]
    [InlineData("resistance-block-middle", 4)]
    public void CellsWithNoData_AreNoPatches(string name, int patches) =>
        Assert.Equal(patches, GisCase.Load(name).Read().Landscape.Patches.Count);

    [Theory]
    [InlineData("aux-scale", 666)]
    [InlineData("float-min-nodata", 75)]
    [InlineData("nbits-24", 76_746_000)]
    [InlineData("raster-over-multipart", 130)]
    [InlineData("raster-over-rectangles", 467.127)]
    public void Costs_AreTrue(string name, double cost)
    {
        var scenario = GisCase.Load(name).Read();

        Assert.Equal(cost, scenario.Cost(), 0.001);
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("arcinfo-prj", 5)]
    [InlineData("aux-crs", 9.0)]
    [InlineData("geokeys-grads", 24.7)]
    [InlineData("local-crs-feet", 12 * 0.0929)]
    public void Areas_AreTrue(string name, double hectares) =>
        Assert.Equal(hectares, GisCase.Load(name).Read().Hectares(), 0.005 * hectares);

    [Theory]
    [InlineData("arcinfo-prj", -111, 40.65, 0.01)]
    [InlineData("aux-crs-override", 15, 45.15, 0.01)]
    [InlineData("geokeys-grads", 2.5, 47, 0.001)]
    [InlineData("geokeys-meridian", 2.5, 47, 0.001)]
    [InlineData("negative-scale-y", 9, 45.1535, 0.0001)]
    public void TheTopLeftCorner_IsTrue(string name, double longitude, double latitude, double degrees)
    {
        var extent = GisCase.Load(name).Read().Extent();

        Assert.Equal(longitude, extent.MinX, degrees);
        Assert.Equal(latitude, extent.MaxY, degrees);
    }

    [Fact]
    public void AnAlphaBand_NeedsNoChoiceOfBand() =>
        Assert.Equal(
            36,
            GisCase.Load("mask-alpha").Edit("\"band\": 1", "\"band\": null").Read().Landscape.Patches.Count
        );

    [Fact]
    public void AParcelPartlyOffTheCostRaster_IsWarnedOf_AndCanBePricedLikeItsCoveredPart()
    {
        var project = GisCase.Load("cost-raster-part-cover");

        var warning = Assert.Single(project.Read().Warnings);
        var filled = project.Following(warning).Read();

        Assert.Contains("(edge: 11%)", warning);
        Assert.All(filled.Landscape.Parcels, parcel => Assert.Equal(78, parcel.Cost, 0.1));
        Assert.Empty(filled.Warnings);
    }

    [Fact]
    public void NoDataThatLostItsTag_IsRefused_WithACureThatWorks()
    {
        var project = GisCase.Load("undeclared-nodata");

        var problem = Assert.Single(project.Problems());

        Assert.Contains("no data", problem.Cause);
        Assert.Equal(10, project.Following(problem.Cure).Read().Landscape.Patches.Count);
    }

    [Fact]
    public void SuitabilityUpTo1000_IsRefusedInItsOwnName_WithACureThatWorks()
    {
        var project = GisCase.Load("suitability-0-1000");

        var problem = Assert.Single(project.Problems());
        var habitats = project.Following(problem.Cure).Read().Landscape.Patches.Select(patch => patch.Habitat).ToList();

        Assert.Equal(("suitability.tif", "row 1, column 1 of the grid"), (problem.File, problem.Place));
        Assert.Equal((12, 0.08, 0.96), (habitats.Count, habitats.Min(), habitats.Max()));
    }

    [Theory]
    [InlineData("[41, 90]", 1, 1)]
    [InlineData("\"41, 90\"", 1, 1)]
    [InlineData("{\"41\": 1, \"90\": 0.25}", 1, 0.25)]
    public void ClassesOfLandCover_AreHabitatOnceTheyAreNamed(string classes, double forest, double wetland)
    {
        var project = GisCase.Load("land-cover-classes");
        project.IsRefusedWith("cover.tif", "\"classes\"");
        var cover = Foothold.Formats.Rasters.RasterFile.Read(new("cover", project.Files["cover.tif"]), _ => null, null);

        project.Edit("\"cover.tif\"", $"{{\"path\": \"cover.tif\", \"classes\": {classes}}}");

        Assert.Equal(
            cover.Values.Select(code =>
                code switch
                {
                    41 => forest,
                    90 => wetland,
                    _ => 0,
                }
            ),
            project.Read().Landscape.Patches.Select(patch => patch.Habitat)
        );
    }

    [Theory]
    [InlineData("'locked_in': 'b.asc'", "0 -9999 1", "b.asc, row 1, column 2 of the grid: -9999 is negative")]
    [InlineData("'status': 'b.asc'", "0 2 7", "b.asc, row 1, column 3 of the grid: 7 is not a status")]
    [InlineData("'habitat': 'b.asc'", "0 1 255", "\"noData\": 255")]
    [InlineData("'habitat': 'b.asc'", "0 35.5 80", "\"scale\": 0.01}")]
    [InlineData("'loss_risk': 'b.asc'", "0 0.1 -9", "b.asc at a.asc")]
    [InlineData("'habitat': {'path': 'b.asc', 'classes': [41]}", "1 2 3", "Name some that it holds: 1, 2, 3.")]
    [InlineData("'habitat': {'path': 'b.asc', 'classes': ['forest']}", "0 1 1", "key patches.rasters.habitat.classes")]
    [InlineData("'habitat': {'path': 'b.asc', 'scale': 0}", "0 1 1", "key patches.rasters.habitat.scale")]
    public void AWrongValue_IsBlamedOnItsOwnRaster(string second, string cells, string message) =>
        Beside(second, cells).IsRefusedWith(message);

    [Fact]
    public void ALikelyMarkerOfNoData_IsWarnedOf_WithACureThatWorks()
    {
        var project = Beside("'locked_in': 'b.asc'", "")
            .With("b.asc", Ascii("0 1 255").Replace("NODATA_value -9\n", ""));

        var cured = project.Following(Assert.Single(project.Read().Warnings)).Read();

        Assert.Equal([1], cured.Landscape.ParcelsThatAre(Core.Landscapes.ParcelStatus.Conserved));
        Assert.Empty(cured.Warnings);
    }

    [Fact]
    public void TheSameSettings_ServeHabitatOverTheYears_Occupancy_AndResistance()
    {
        var scenario = Beside("'weight': 'a.asc'", "11 41 90")
            .Set("{'habitat': [{'path': 'b.asc', 'scale': 0.01}], 'occupied': {'path': 'b.asc', 'classes': [41]}}")
            .Edit(
                "\"radius\"",
                "\"resistance\": {\"path\": \"b.asc\", \"classes\": {\"11\": 1, \"41\": 3, \"90\": 5}}, \"radius\""
            )
            .Read();

        Assert.Equal(
            [(0.11, false), (0.41, true), (0.9, false)],
            scenario.Landscape.Patches.Select(patch => (patch.Habitat, patch.Occupied))
        );
        Assert.Equal(
            [200, 600],
            ((Core.Landscapes.DistanceModel)scenario.Model!).Neighbours![0].Select(to => to.Distance)
        );
    }

    [Fact]
    public void AZipOfRasters_IsReadWithTheFilesBesideEach_AndStartsAScenario()
    {
        var loose = GisCase.Load("aux-xml-nodata");
        var members = loose
            .Files.Where(file => file.Key != "scenario.json")
            .ToDictionary(file => $"maps/{file.Key}", file => file.Value);
        var one = GisCase.Load("aux-xml-nodata").With("a.zip", Project.Zip(members)).Edit("cost.tif", "a.zip");
        Assert.Equal(Project.Contents(loose.Read()), Project.Contents(one.Read()));

        members["maps/occupied.tif"] = loose.Files["cost.tif"];
        one.With("a.zip", Project.Zip(members)).IsRefusedWith("a.zip/maps/cost.tif, a.zip/maps/occupied.tif");
        var started = one.With("scenario.json", new FileRoles(one, ["a.zip"]).Scenario().Text).Read();
        Assert.Equal(
            (10, loose.Read().Cost()),
            (started.Landscape.Patches.Count(patch => patch.Occupied), started.Cost())
        );
    }

    private static Project Beside(string second, string cells) =>
        new Project()
            .With("a.asc", Ascii("1 2 3"))
            .With("b.asc", Ascii(cells))
            .Set($"{{'parcels': null, 'occupied': [1], 'patches': {{'rasters': {{'cost': 'a.asc', {second}}}}}}}");
}

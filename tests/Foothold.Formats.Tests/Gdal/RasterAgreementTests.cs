using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Tests.Gis;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Gdal;

[Trait("Length", "Long")]
public sealed class RasterAgreementTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Foothold.Tests.Seeds.Count(usual: 3, many: 220))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARaster_HasGdalsCellsValuesAndPlace_AndItsPlanLiesOnIt(int seed)
    {
        using var gdal = new GdalFolder();
        var random = new Random(seed);
        var site = Site.All[seed % Site.All.Length];
        var grid = site.GridOf(gdal, random.Next(2, 40), random.Next(2, 40));
        var raster = new RandomRaster(gdal, random, site, grid);
        gdal.Run($"gdal_translate -q -of ENVI -ot Float64 -unscale -b 1 {raster.File} truth.bin");
        gdal.Run($"gdal_translate -q -of ENVI -ot Byte -b {raster.MaskBand} {raster.File} mask.bin");
        var (truth, mask) = (gdal.Doubles("truth.bin"), gdal.Bytes("mask.bin"));
        var cells = Enumerable.Range(0, grid.Cells).Where(cell => mask[cell] != 0).ToList();
        var outline = gdal.OutlineOf(raster.File);

        var scenario = gdal.Read($"{{'rasters': {{'cost': '{raster.File}'}}}}");

        var parcels = scenario.Landscape.Parcels;
        Assert.Equal(cells.Select(cell => $"{cell + 1}"), parcels.Select(parcel => parcel.Id));
        Assert.All(cells.Zip(parcels), pair =>
            Assert.Equal(truth[pair.First], pair.Second.Cost, 1e-6 * truth[pair.First])
        );
        var hectares = Earth.AreaOf(outline) / 1e4 * cells.Count / grid.Cells;
        Assert.Equal(hectares, scenario.Hectares(), 0.002 * hectares);
        var corner = scenario.Geography!.Patches[0].Coordinates[1];
        Site.AssertNear(new Envelope(outline.Coordinate), new Envelope(corner), site.Slack);

        gdal.WritePlan(scenario, ["2"]);
        gdal.Run($"gdal_translate -q -of ENVI -ot Float64 -b 1 plan.tif plan.bin");
        var planned = Enumerable
            .Range(0, grid.Cells)
            .Select(cell => cells.Contains(cell) ? (cell == 1 ? 1 : 0) : double.NaN);
        Assert.Equal(planned, gdal.Doubles("plan.bin"));
        Site.AssertNear(outline.EnvelopeInternal, gdal.OutlineOf("plan.tif").EnvelopeInternal, 0.05);
        var bought = Assert.Single(gdal.FeaturesOf("plan.gpkg", "EPSG:4326", "plan")).Geometry;
        Assert.InRange(bought.Boundary.Distance(outline.Boundary), 0, 1e-5);
    }
}

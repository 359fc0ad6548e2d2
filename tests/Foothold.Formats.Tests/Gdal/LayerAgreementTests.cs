using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tests.Gis;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Gdal;

[Trait("Length", "Long")]
public sealed class LayerAgreementTests
{
    // Four shapes, each in a block of its own with so many cells a side.
    private const int Block = 10;

    // GDAL counts whole cells, so it is given so many a side for each of the raster's.
    private const int Finer = 60;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Foothold.Tests.Seeds.Count(usual: 3, many: 180))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ALayer_HasGdalsAreasPlacesAndZonalSums_AndItsPlanLiesOnIt(int seed)
    {
        using var gdal = new GdalFolder();
        var random = new Random(seed);
        var site = Site.All[((11 * seed) + (seed / 3)) % Site.All.Length];
        var grid = site.GridOf(gdal, 2 * Block, 2 * Block);
        var costs = WriteCosts(gdal, random, site, grid);
        var (file, system) = WriteLayer(gdal, random, site, grid);
        var features = gdal.FeaturesOf(file, "EPSG:4326");
        var onEqualArea = gdal.FeaturesOf(file, "EPSG:6933");
        var sums = ZonalSums(gdal, file, site, grid, costs);

        var scenario = gdal.Read($"{{'path': '{file}', 'rasters': {{'cost': 'cost.tif'}}}}");

        var (patches, parcels) = scenario.Landscape;
        Assert.Equal(features.Select(feature => $"{Number(feature, "patch")}"), patches.Select(patch => patch.Id));
        foreach (var (place, feature) in features.Index())
        {
            var (area, sum) = (onEqualArea[place].Geometry.Area, sums[Number(feature, "patch")]);
            Assert.Equal(area, patches[place].Area, 5e-4 * area);
            Assert.Equal(sum, parcels[place].Cost, 0.01 * sum);
            Site.AssertNear(
                feature.Geometry.EnvelopeInternal,
                scenario.Geography!.Patches[place].EnvelopeInternal,
                site.Slack
            );
        }

        AssertPlanLiesOn(gdal, scenario, features[1], site, system);
    }

    private static int Number(IFeature feature, string field) => Convert.ToInt32(feature.Attributes[field], null);

    private static int[] WriteCosts(GdalFolder gdal, Random random, Site site, Grid grid)
    {
        int[] costs = [.. Enumerable.Range(0, grid.Cells).Select(_ => random.Next(1, 100))];
        var (left, bottom) = grid.PlaceOf(0, grid.Rows);
        var header = FormattableString.Invariant($"xllcorner {left}\nyllcorner {bottom}\ncellsize {grid.CellWidth}");
        gdal.Write("source.asc", $"ncols {grid.Columns}\nnrows {grid.Rows}\n{header}\n{string.Join(' ', costs)}\n");
        gdal.Run($"gdal_translate -q -a_srs {site.System} source.asc cost.tif");
        return costs;
    }

    private static (string File, string System) WriteLayer(GdalFolder gdal, Random random, Site site, Grid grid)
    {
        Feature Zone(int place)
        {
            var shape = RandomShapes
                .InCells(random, Block, Block)
                .Moved((column, row) => grid.PlaceOf(column + (Block * (place % 2)), row + (Block * (place / 2))));
            return Layers.Feature(random.Next(2) == 0 ? shape : shape.Reverse(), $"{place + 1}");
        }

        gdal.Write("source.geojson", Layers.GeoJson(Enumerable.Range(0, 4).Select(Zone)));

        // Across datums that PROJ shifts differently, a zonal sum would measure only that.
        var system = site.Slack > 1 ? site.System : random.Pick(site.System, site.System, "EPSG:4326", "EPSG:3857");
        var file = system switch
        {
            "EPSG:4326" => random.Pick("p.shp", "p.gpkg", "p.geojson", "p.kml"),
            ['E', 'P', ..] => random.Pick("p.shp", "p.shp", "p.gpkg", "p.geojson", "p.shp.zip"),
            _ => random.Pick("p.shp", "p.gpkg"),
        };
        var select = $"SELECT CAST(id AS {random.Pick("integer", "float", "character")}) AS patch FROM source";
        var dimensions = random.Pick("XY", "XY", "XYZ", file is "p.shp" or "p.gpkg" ? "XYZM" : "XY");
        var type = random.Pick("PROMOTE_TO_MULTI", file == "p.gpkg" ? "MULTISURFACE" : "PROMOTE_TO_MULTI");
        string[] options = ["-sql", select, "-dim", dimensions, "-nlt", type, "-nln", "p"];
        gdal.Run($"ogr2ogr -s_srs {site.System} -t_srs {system} {options} {file} source.geojson");
        if (file == "p.shp" && random.Next(2) == 0)
        {
            var edit = random.Pick(
                "DELETE FROM p WHERE rowid = 0",
                "UPDATE p SET geometry = ST_Envelope(geometry) WHERE rowid < 2",
                "UPDATE p SET geometry = ST_Segmentize(geometry, ST_Perimeter(geometry) / 40) WHERE rowid = 1"
            );
            gdal.Run($"ogrinfo -q -oo AUTO_REPACK=NO -dialect SQLite -sql {edit} p.shp");
        }

        return (file, system);
    }

    private static double[] ZonalSums(GdalFolder gdal, string file, Site site, Grid grid, int[] costs)
    {
        var (right, bottom) = grid.PlaceOf(grid.Columns, grid.Rows);
        var side = grid.Columns * Finer;
        gdal.Run($"ogr2ogr -t_srs {site.System} -nlt MULTIPOLYGON zones.gpkg {file}");
        var window = FormattableString.Invariant($"-te {grid.Left} {bottom} {right} {grid.Top} -ts {side} {side}");
        gdal.Run($"gdal_rasterize -q -a patch -of ENVI -ot Byte {window.Split(' ')} zones.gpkg zones.bin");
        var sums = new double[5];
        foreach (var (place, zone) in gdal.Bytes("zones.bin").Index())
        {
            sums[zone] +=
                costs[(place / side / Finer * grid.Columns) + (place % side / Finer)] / (double)(Finer * Finer);
        }

        return sums;
    }

    private static void AssertPlanLiesOn(GdalFolder gdal, Scenario scenario, IFeature bought, Site site, string system)
    {
        gdal.WritePlan(scenario, [$"{Number(bought, "patch")}"]);
        Envelope Extent(string file, params string[] layer) =>
            Assert.Single(gdal.FeaturesOf(file, "EPSG:4326", layer)).Geometry.EnvelopeInternal;

        Site.AssertNear(bought.Geometry.EnvelopeInternal, Extent("plan.gpkg", "plan"), 0.01);
        Site.AssertNear(bought.Geometry.EnvelopeInternal, Extent("plan.geojson"), site.Slack);
        if (system.Split(':') is [var authority, var code])
        {
            Assert.Contains($"\n    ID[\"{authority}\",{code}]", gdal.Run($"ogrinfo -so plan.gpkg plan"));
        }
    }
}

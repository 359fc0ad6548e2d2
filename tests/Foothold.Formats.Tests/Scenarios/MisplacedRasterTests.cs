using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class MisplacedRasterTests
{
    [Fact]
    public void ACostRasterOnThePatches_BesideATableOfParcels_IsRefused() =>
        Pond()
            .With("parcels.csv", "id,cost\npond,1\n")
            .Set("{'parcels': 'parcels.csv', 'patches': {'path': 'patches.geojson', 'rasters': {'cost': 'grid.asc'}}}")
            .IsRefusedWith("patches.geojson", "belongs to the table of parcels");

    [Fact]
    public void ARasterInMetres_WithNoSystem_UnderALayerInDegrees_IsRefused() =>
        Pond().Set("{'habitat': 'grid.asc'}").IsRefusedWith("grid.asc", "not degrees");

    [Fact]
    public void ALayerWhoseSystemIsRefused_GetsNoWordAboutCoordinates()
    {
        var project = Pond().Set("{'patches': {'path': 'patches.geojson', 'crs': 'EPSG:1'}, 'habitat': 'grid.asc'}");

        Assert.DoesNotContain("no column x", Assert.Throws<InputException>(() => project.Read()).Message);
    }

    private static Project Pond()
    {
        var pond = GeometryFactory.Floating.ToGeometry(new(10, 10.01, 50, 50.01));
        return new Project()
            .With("patches.geojson", Layers.GeoJson([Layers.Feature(pond, "pond")]))
            .With("grid.asc", "ncols 2\nnrows 1\nxllcorner 500000\nyllcorner 5500000\ncellsize 1000\n1 1")
            .Set("{'patches': 'patches.geojson', 'parcels': null}");
    }
}

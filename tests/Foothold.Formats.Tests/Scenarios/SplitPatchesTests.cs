using Foothold.Core.Decisions;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class SplitPatchesTests
{
    private const string Grid = "ncols 4\nnrows 1\nxllcorner 1000\nyllcorner 1000\ncellsize 1000\n";

    [Fact]
    public void Pieces_HaveTheOccupancyOfTheirPatch_ForEachSpecies()
    {
        var scenario = Marsh()
            .With("toads.csv", "patch\npond\n")
            .With("surveys.csv", "id,2019,2020\nmarsh,0,1\npond,0,1\n")
            .Set(
                """
                {'species': [{'name': 'newt', 'occupied': ['marsh']}, {'name': 'toad', 'occupied': 'toads.csv'},
                             {'name': 'frog', 'surveys': 'surveys.csv'}]}
                """
            )
            .Read();

        Assert.Equal(["marsh/west", "marsh/east", "pond"], scenario.Landscape.Patches.Select(patch => patch.Id));
        Assert.Equal(
            ["marsh/west marsh/east", "pond", "marsh/west marsh/east pond"],
            scenario.Species.Select(Occupied)
        );
        Assert.All(scenario.Species, species =>
            Assert.Equal(
                [(0.5, 0), (0.5, 1), (1, 1)],
                species.Landscape.Patches.Select(patch => (patch.Weight, patch.Parcels.Single()))
            )
        );
    }

    [Fact]
    public void Pieces_FollowTheHabitatOfTheirPatch_InEachYearAndOutlook()
    {
        var species = Marsh()
            .With("habitat.csv", "id,year,outlook,habitat\nmarsh,0,,0.5\nmarsh,2,dry,0\npond,2,wet,0.25\n")
            .Set("{'occupied': ['marsh'], 'habitat': 'habitat.csv'}")
            .Read()
            .Species[0];

        Assert.Equal([0.5, 0.5, 1], species.Landscape.Patches.Select(patch => patch.Habitat));
        Assert.Equal([0.5, 0.5, 1], species.Habitat!.In(outlook: 0, year: 1));
        Assert.Equal([0, 0, 1], species.Habitat.In(outlook: 0, year: 2));
        Assert.Equal([0.5, 0.5, 0.25], species.Habitat.In(outlook: 1, year: 2));
    }

    [Fact]
    public void Pieces_HaveTheMeanOfARasterOverTheirWholePatch_AndAreEmptyWithNoHabitat()
    {
        var scenario = Marsh()
            .With("newt.asc", Grid + "1 0.5 0 0")
            .With("toad.asc", Grid + "0 0 1 1")
            .Set(
                """
                {'occupied': ['marsh', 'pond'],
                 'species': [{'name': 'newt', 'habitat': 'newt.asc'}, {'name': 'toad', 'habitat': 'toad.asc'}]}
                """
            )
            .Read();

        Assert.Equal([0.75, 0.75, 0], scenario.Species[0].Landscape.Patches.Select(patch => patch.Habitat));
        Assert.Equal(["marsh/west marsh/east", "pond"], scenario.Species.Select(Occupied));
    }

    [Fact]
    public void SkippedPatch_DoesNotShiftWhatThePiecesInherit()
    {
        var species = Marsh(("stray", new Envelope(9000, 9500, 1000, 2000)))
            .With("habitat.csv", "id,habitat\nstray,0.1\nmarsh,0.5\npond,0.75\n")
            .Set("{'occupied': ['pond'], 'habitat': 'habitat.csv', 'skipIncomplete': true}")
            .Read()
            .Species[0];

        Assert.Equal([0.5, 0.5, 0.75], species.Landscape.Patches.Select(patch => patch.Habitat));
        Assert.Equal("pond", Occupied(species));
    }

    [Fact]
    public void IdOfAPiece_NamesNoPatch() =>
        Marsh()
            .Set("{'species': [{'name': 'newt', 'occupied': ['marsh/west']}]}")
            .IsRefusedWith("key occupied", "There is no patch");

    [Theory]
    [InlineData("{'model': {'type': 'links', 'links': 'links.csv', 'extinction': 0.1}}")]
    [InlineData("{'cascades': 'cascades.csv'}")]
    public void TablesOfWholePatches_AreRefused(string settings) =>
        Marsh()
            .With("links.csv", "from,to,probability\nmarsh,pond,0.5\npond,marsh,0.5\n")
            .With("cascades.csv", "sample,year,from,to\n1,1,marsh,pond\n")
            .Set("{'occupied': ['marsh']}")
            .Set(settings)
            .IsRefusedWith("key splitPatches", "name whole patches");

    private static string Occupied(Species species) =>
        string.Join(' ', species.Landscape.Patches.Where(patch => patch.Occupied).Select(patch => patch.Id));

    /// <summary>A marsh that lies half in each of two parcels, and a pond in the second.</summary>
    /// <param name="first">Patches to list before those.</param>
    private static Project Marsh(params (string Id, Envelope Box)[] first)
    {
        var patches = Layer([.. first, ("marsh", new(1000, 3000, 1000, 2000)), ("pond", new(4000, 5000, 1000, 2000))]);
        var parcels = Layer([("west", new(0, 2000, 0, 3000)), ("east", new(2000, 6000, 0, 3000))]);
        return new Project()
            .With("patches.geojson", patches)
            .With("parcels.geojson", parcels)
            .Set("{'patches': {'path': 'patches.geojson', 'crs': 'none', 'columns': {'occupied': null}}}")
            .Set("{'parcels': {'path': 'parcels.geojson', 'crs': 'none'}, 'splitPatches': true}");
    }

    private static string Layer((string Id, Envelope Box)[] rows) =>
        Layers.GeoJson(rows.Select(row => Layers.Feature(GeometryFactory.Floating.ToGeometry(row.Box), row.Id)));
}

using Foothold.Core.Landscapes;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Starting;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Rasters;

public sealed class RasterScenarioTests
{
    private readonly Project project = new Project()
        .Set("{'parcels': null}")
        .With("cost.asc", Ascii("1 2 3 4", "5 -9 7 8", "9 10 -9 -9"))
        .With("birds.asc", Ascii("0 1 0 0", "0 0 0 0", "0 0 0 0"))
        .With("wood.asc", Ascii("1 0.5 0 0", "0.5 1 0 -9", "1 1 1 1"));

    /// <summary>A grid of 100 m cells whose top left corner is at (1000, 2000).</summary>
    internal static string Ascii(params string[] rows) =>
        $"ncols {rows[0].Split(' ').Length}\nnrows {rows.Length}\nxllcorner 1000\nyllcorner {2000 - (100 * rows.Length)}\n"
        + $"cellsize 100\nNODATA_value -9\n{string.Join('\n', rows)}\n";

    [Fact]
    public void EachCellWithACost_IsAPatch_NumberedFromTheTopLeft()
    {
        var (patches, parcels) = Cells("").Read().Landscape;

        Assert.Equal("1 2 3 4 5 7 8 9 10", string.Join(' ', patches.Select(patch => patch.Id)));
        Assert.Equal(("7", 7), (parcels[5].Id, parcels[5].Cost));
        Assert.Equal(
            (1150, 1950, 1e4, true, 0.5),
            (patches[1].Position.X, patches[1].Position.Y, patches[1].Area, patches[1].Occupied, patches[1].Habitat)
        );
        Assert.Equal(0, patches[6].Habitat);
    }

    [Fact]
    public void Aggregating_SumsCosts_KeepsPresences_AndKeepsTheAreaOfHabitat()
    {
        var (patches, parcels) = Cells(", 'aggregate': 2").Read().Landscape;

        Assert.Equal([("1", 8), ("2", 22), ("3", 19)], parcels.Select(parcel => (parcel.Id, parcel.Cost)));
        Assert.Equal([(true, 2), (false, 0), (false, 2)], patches.Select(patch => (patch.Occupied, patch.Hectares)));
    }

    [Fact]
    public void RasterOfAnotherExtent_IsAligned()
    {
        project.With(
            "birds.asc",
            Ascii("0 1")
                .Replace("xllcorner 1000", "xllcorner 800")
                .Replace("1900", "1800")
                .Replace("0 1", "0 0 0 0 1")
                .Replace("ncols 2", "ncols 5")
        );
        project.With("wood.asc", Ascii("1 1 1 1", "1 1 1 1"));

        Assert.Equal("7", Assert.Single(Cells("").Read().Landscape.Patches, patch => patch.Occupied).Id);
    }

    [Theory]
    [InlineData("cellsize 100", "cellsize 50", "its cells are 50 by 50, not 100 by 100")]
    [InlineData("xllcorner 1000", "xllcorner 1030", "shifted by 0.3 of a cell across")]
    [InlineData("xllcorner 1000", "xllcorner 9000", "another region")]
    [InlineData("0 1 0 0\n", "0 1 0\n", "fewer than the 12 cells")]
    [InlineData("0 1 0 0\n", "0 0.4 0 0\n", "neither yes nor no")]
    public void RasterThatDoesNotFit_IsRefused_WithTheDifferenceNamed(string old, string changed, string message) =>
        Cells("")
            .With("birds.asc", Ascii("0 1 0 0", "0 0 0 0", "0 0 0 0").Replace(old, changed))
            .IsRefusedWith(message);

    [Fact]
    public void RastersInTwoSystems_AreRefused_AndInTwoSpellingsOfOneAreNot()
    {
        Cells("").With("cost.prj", "EPSG:3857").With("birds.prj", GisTests.EsriWebMercator).Read();

        project.With("birds.prj", "EPSG:3035").IsRefusedWith("birds.asc", "EPSG:3035", "not EPSG:3857");
    }

    [Fact]
    public void Rasters_AreSummedOverShapes_AndReadAtPoints_FromAnotherSystem()
    {
        var unprojection = new Unprojection(CrsText.Parse("EPSG:3035"));
        Geometry[] shapes = [Layers.Square(1050, 1800, 200), new Point(1350, 1850)];
        project
            .With("cost.prj", "EPSG:3035")
            .With("wood.prj", "EPSG:3035")
            .With(
                "p.geojson",
                Layers.GeoJson(
                    shapes.Select((shape, i) => Layers.Feature(shape.Moved(unprojection.ToLonLat), $"{i}", occupied: 0))
                )
            )
            .Set("{'patches': {'path': 'p.geojson', 'rasters': {'cost': 'cost.asc', 'habitat': 'wood.asc'}}}");

        var (patches, parcels) = project.Read().Landscape;

        Assert.Equal(0.5 + 2 + 1.5 + 2.5 + 3.5, parcels[0].Cost, 1e-3);
        Assert.Equal((0.5 + 0.5 + 0.25 + 1) / 4, patches[0].Habitat, 1e-3);
        Assert.Equal((8, 0), (parcels[1].Cost, patches[1].Habitat));
    }

    [Fact]
    public void RasterOfAmounts_NamedAsATable_IsRefusedWithTheCure() =>
        project.Set("{'patches': 'wood.asc'}").IsRefusedWith("wood.asc", "\"rasters\"");

    [Fact]
    public void LeastCostPaths_GoAroundABarrier_AndPayForHardGround()
    {
        project
            .With("r.asc", Ascii("1 -9 1 3 3", "1 -9 1 -9 -9", "1 1 1 -9 1"))
            .With("p.csv", "id,x,y,cost,occupied\na,1050,1950,1,1\nb,1250,1950,1,0\nc,1450,1950,1,0\nd,1450,1750,1,0")
            .Set(
                "{'patches': 'p.csv', 'model': {'type': 'territorial', 'radius': 5000, 'alpha': 0, 'decay': 1, 'extinction': 0, 'resistance': 'r.asc'}}"
            );

        var neighbours = ((DistanceModel)project.Read().Model!).Neighbours!;

        var around = 200 + (200 * Math.Sqrt(2));
        Assert.Equal([1, 2], neighbours[0].Select(neighbour => neighbour.Patch));
        Assert.Equal(around, neighbours[0][0].Distance, 0.01);
        Assert.Equal(
            [(0, Math.Round(100 + (400 * Math.Sqrt(2)) + 300)), (1, 500)],
            neighbours[2].Select(to => (to.Patch, Math.Round(to.Distance)))
        );
        Assert.Empty(neighbours[3]);
        project.With("r.asc", Ascii("-9 1 1 1 1", "1 1 1 1 1", "1 1 1 1 1")).IsRefusedWith("no data at 1 patch (a)");
    }

    [Fact]
    public void Init_GuessesEachRastersColumn_OrIsTold()
    {
        using var folder = new TempFolder();
        string Write(string name, string from) =>
            folder.Write(name, System.Text.Encoding.UTF8.GetString(project.Files[from]));
        string[] files =
        [
            Write("my_habitat.asc", "wood.asc"),
            "occupied=" + Write("b.asc", "birds.asc"),
            Write("land.asc", "cost.asc"),
        ];

        Starter.WriteFor(files, null, null, folder.PathTo("scenario.json"));

        Assert.Equal(Project.Contents(Cells("").Read()), Project.Contents(ScenarioReader.ReadFile(folder.Path)));
    }

    [Theory]
    [InlineData(
        "washington",
        "{'cost': 'wa_pu.tif', 'locked_in': 'wa_locked_in.tif', 'locked_out': 'wa_locked_out.tif'}",
        10_757,
        174_969.82,
        555,
        1399
    )]
    [InlineData(
        "victoria",
        "{'cost': 'vic_cost.tif', 'locked_in': 'vic_pa.tif', 'habitat': {'path': 'vic_species.tif', 'band': 306}}",
        12_988,
        153_336.21,
        1958,
        0
    )]
    public void PublishedRasters_GiveGdalsCountsAndSums(
        string set,
        string rasters,
        int cells,
        double costs,
        int lockedIn,
        int lockedOut
    )
    {
        Array.ForEach(Directory.GetFiles(Repository.Data(set)), path =>
            project.With(Path.GetFileName(path), File.ReadAllBytes(path))
        );

        var landscape = project.Set($"{{'patches': {{'rasters': {rasters}}}, 'occupied': []}}").Read().Landscape;

        Assert.Equal(cells, landscape.Patches.Count);
        Assert.Equal(costs, landscape.Parcels.Sum(parcel => parcel.Cost), 0.01);
        Assert.Equal(
            (lockedIn, lockedOut),
            (
                landscape.ParcelsThatAre(ParcelStatus.Conserved).Length,
                landscape.ParcelsThatAre(ParcelStatus.Excluded).Length
            )
        );
    }

    [Fact]
    [Trait("Length", "Long")]
    public void VictoriasBands_HoldThePublishedNumberOfPresences()
    {
        var file = new SourceFile(
            "species",
            File.ReadAllBytes(Path.Combine(Repository.Data("victoria"), "vic_species.tif"))
        );

        var presences = Enumerable
            .Range(1, 306)
            .Sum(band => RasterFile.Read(file, _ => null, $"{band}").Values.Count(value => value == 1));

        Assert.Equal(1_404_554, presences);
    }

    private Project Cells(string more) =>
        project.Set(
            $"{{'patches': {{'rasters': {{'occupied': 'birds.asc', 'cost': 'cost.asc', 'habitat': 'wood.asc'}}{more}}}}}"
        );
}

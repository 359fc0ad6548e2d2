using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

/// <summary>Published files, unedited. These tests are skipped where the data is absent.</summary>
public sealed class PublicDataTests
{
    [Theory]
    [InlineData("woodpecker/fixed.json", 411)]
    [InlineData("aland/scenario.json", 4292)]
    [InlineData("pika/scenario.json", 79)]
    public void ReadFile_CleanScenario(string path, int patches) =>
        Assert.Equal(patches, ScenarioReader.ReadFile(Repository.Data(path)).Landscape.Patches.Count);

    [Fact]
    public void Read_RawAland_MatchesTheCleanTables()
    {
        var clean = ScenarioReader.ReadFile(Repository.Data("aland/scenario.json")).Landscape.Patches;
        var project = With("aland/raw/patch_data.csv", "aland/raw/TotalPatchDat.csv.gz")
            .Set(
                """
                {
                  'patches': {'path': 'patch_data.csv', 'defaults': {'cost': 1}}, 'skipIncomplete': true,
                  'occupied': {'path': 'TotalPatchDat.csv.gz', 'columns': {'occupied': 'MelC'}, 'where': {'Year': 2017}},
                  'model': {'type': 'incidence', 'dispersalDistance': 1000, 'colonization': 0.1, 'emigrationExponent': 0, 'immigrationExponent': 0, 'extinction': 0.5, 'extinctionExponent': 0}
                }
                """
            );
        project.IsRefusedWith("\"units\": \"km\"");
        var raw = project
            .Set("{'patches': {'path': 'patch_data.csv', 'crs': 3067, 'units': 'km', 'defaults': {'cost': 1}}}")
            .Read()
            .Landscape.Patches;
        Assert.Equal(
            clean.Select(patch => (patch.Id, patch.Occupied)),
            raw.Select(patch => (patch.Id, patch.Occupied))
        );
        Assert.InRange(
            raw[0].Position.DistanceTo(raw[^1].Position) / clean[0].Position.DistanceTo(clean[^1].Position),
            0.995,
            1.005
        );
    }

    [Fact]
    public void Read_Reefs_LieWhereMarxansTableSaysAndHaveTheSameLinksInBothForms()
    {
        var project = With(
                "reefs/reefs.shp",
                "reefs/reefs.dbf",
                "reefs/reefs.prj",
                "reefs/reefFlow.csv",
                "reefs/boundary.dat"
            )
            .Set(
                "{'patches': {'path': 'reefs.shp', 'defaults': {'cost': 1}}, 'occupied': [1], 'links': 'reefFlow.csv', 'model': {'type': 'links', 'rates': true, 'extinction': 0.2}}"
            );
        Assert.Contains("both look like the id", project.Problems()[0].Cause);
        var matrix = project
            .Set("{'patches': {'path': 'reefs.shp', 'columns': {'id': 'pu_id'}, 'defaults': {'cost': 1}}}")
            .Read();
        var labels = With("reefs/pu.dat")
            .Set("{'patches': {'path': 'pu.dat', 'crs': 4326}, 'occupied': []}")
            .Read()
            .Landscape.Patches;
        Assert.InRange(
            matrix
                .Landscape.Patches.Zip(labels, (a, b) => a.Position.DistanceTo(b.Position))
                .Order()
                .ElementAt(labels.Count / 2),
            0,
            500
        );

        // The two files round the smallest flows differently.
        static Dictionary<(int, int), double> Links(Scenario scenario) =>
            ((LinksModel)scenario.Model!).Links.ToDictionary(link => (link.From, link.To), link => link.Probability);
        var (square, list) = (Links(matrix), Links(project.Set("{'links': 'boundary.dat'}").Read()));
        Assert.InRange(
            square
                .Keys.Union(list.Keys)
                .Max(pair => Math.Abs(square.GetValueOrDefault(pair) - list.GetValueOrDefault(pair))),
            0,
            1e-8
        );
    }

    [Fact]
    public void Read_Tasmania_HasItsLocks()
    {
        var landscape = With("tasmania/tas_pu.gpkg")
            .Set("{'patches': 'tas_pu.gpkg', 'occupied': [2]}")
            .Read()
            .Landscape;
        Assert.Equal(
            (1130, 257, 12),
            (
                landscape.Parcels.Count,
                landscape.ParcelsThatAre(ParcelStatus.Conserved).Length,
                landscape.ParcelsThatAre(ParcelStatus.Excluded).Length
            )
        );
    }

    [Fact]
    public void Read_Marxan_HasEveryUnit() =>
        Assert.Equal(
            1751,
            With("marxan/pu.dat").Set("{'patches': 'pu.dat', 'occupied': [3]}").Read().Landscape.Parcels.Count
        );

    private static Project With(params string[] paths) =>
        paths.Aggregate(new Project().Set("{'parcels': null}"), (project, path) =>
            project.With(Path.GetFileName(path), File.ReadAllBytes(Repository.Data(path)))
        );
}

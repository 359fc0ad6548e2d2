using System.Text;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class MutationTests
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("FOOTHOLD_MUTATIONS"),
        out var rounds
    )
        ? rounds
        : 250;
    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        "\n",
        "\r",
        ";",
        "|",
        "-",
        "0",
        "9999999999",
        "1e308",
        "NaN",
        "null",
        "[",
        "]",
        "{",
        "}",
        "[]",
        "{}",
        "\\ud800",
        "%",
        " ",
        "\0",
        "é",
    ];

    [Theory]
    [InlineData(
        "scenario.json",
        "{'patches': {'path': 'patches.csv', 'columns': {'id': 'id'}, 'crs': 3067, 'join': ['patches.csv']}, 'occupied': ['a'], 'seed': 3}"
    )]
    [InlineData("patches.csv", "{}")]
    [InlineData("parcels.csv", "{}")]
    [InlineData("list.csv", "{'model': {'type': 'links', 'links': 'list.csv', 'extinction': 0.1}}")]
    [InlineData("matrix.csv", "{'model': {'type': 'links', 'links': 'matrix.csv', 'extinction': 0.1, 'rates': true}}")]
    [InlineData("cascades.csv", "{'cascades': 'cascades.csv', 'horizon': 2}")]
    [InlineData("a.gz", "{'patches': 'a.gz'}")]
    [InlineData("a.xlsx", "{'patches': 'a.xlsx'}")]
    [InlineData("a.geojson", "{'patches': 'a.geojson', 'parcels': 'a.gpkg'}")]
    [InlineData("a.gpkg", "{'patches': 'a.gpkg', 'parcels': null}")]
    [InlineData("a.zip", "{'patches': 'a.zip', 'parcels': null}")]
    [InlineData("a.shp", "{'patches': 'a.geojson', 'parcels': 'a.shp'}")]
    [InlineData("a.dbf", "{'patches': 'a.shp', 'parcels': null}")]
    [InlineData("a.prj", "{'patches': 'a.shp', 'parcels': null}")]
    [InlineData("a.kml", "{'patches': 'a.kml', 'parcels': null}")]
    [InlineData(
        "a.asc",
        "{'patches': {'rasters': {'cost': 'a.asc'}, 'aggregate': 2}, 'parcels': null, 'occupied': [1]}"
    )]
    [InlineData(
        "lzw.tif",
        "{'patches': {'rasters': {'cost': {'path': 'lzw.tif', 'band': 2}}, 'aggregate': 8}, 'parcels': null, 'occupied': [1]}"
    )]
    [InlineData(
        "zstd.tif",
        "{'patches': {'rasters': {'cost': {'path': 'zstd.tif', 'band': 2}}, 'aggregate': 8}, 'parcels': null, 'occupied': [1]}"
    )]
    [InlineData(
        "own.tif",
        "{'patches': {'rasters': {'cost': 'own.tif'}, 'aggregate': 8}, 'parcels': null, 'occupied': [1]}"
    )]
    [Trait("Length", "Long")]
    public async Task Read_DamagedFile_GivesAScenarioOrAnInputProblem(string file, string settings)
    {
        var project = GisTests
            .WithLayers()
            .Set(settings)
            .With("list.csv", "from,to,probability\na,b,0.5\nb,c,1\n")
            .With("matrix.csv", ",a,b,c\na,0,1.5,0\nb,0,0,0.25\nc,1,0,0\n")
            .With("cascades.csv", "sample,year,from,to\n1,1,a,b\n1,2,b,c\n2,2,,\n")
            .With("a.kml", Fixture("cases/kmz-and-geodatabase", "p.kml"))
            .With("a.asc", Fixture("cases/ascii-raster", "patches.asc"))
            .With("lzw.tif", Fixture("rasters", "*real-lzw*"))
            .With("zstd.tif", Fixture("rasters", "*two-bits*"))
            .With("own.tif", Fixture("rasters", "system4*"))
            .With("a.gz", Project.Gzip(Encoding.UTF8.GetBytes(Project.Patches)))
            .With("a.xlsx", Layers.Workbook(("Sheet1", Project.Patches)));
        ScenarioRules.Check(project.Read());
        var original = project.Files[file];
        var (refused, stop) = (0, TestContext.Current.CancellationToken);
        for (var seed = 0; seed < Rounds; seed++)
        {
            project.With(file, Mutated(original, new Random(seed)));
            var error = await Record.ExceptionAsync(() =>
                Task.Run(() => ReadAndReview(project), stop).WaitAsync(TimeSpan.FromMinutes(1), stop)
            );
            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.NotEqual(0, refused);
    }

    private static byte[] Fixture(string folder, string pattern) =>
        File.ReadAllBytes(
            Directory.GetFiles(Repository.PathTo($"tests/Foothold.Formats.Tests/Fixtures/{folder}"), pattern).Single()
        );

    private static void ReadAndReview(Project project)
    {
        var scenario = project.Read();
        Assert.NotEmpty(new ScenarioReview(scenario).Facts);
        ScenarioRules.Check(scenario);
        Assert.All(scenario.Landscape.Patches, patch =>
            Assert.True(
                double.IsFinite(
                    patch.Position.DistanceTo(default)
                        + patch.Area
                        + patch.Weight
                        + patch.Parcels.Min(parcel => scenario.Landscape.Parcels[parcel].Cost)
                )
            )
        );
    }

    internal static byte[] Mutated(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var length = random.Next(Math.Min(12, bytes.Count - at) + 1);
            switch (random.Next(10))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case < 6:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
                    break;
                default:
                    bytes[at] = (byte)random.Next(256);
                    break;
            }
        }

        return [.. bytes];
    }
}

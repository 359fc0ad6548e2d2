using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Formats.Results;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Tests.Pipeline;

/// <summary>
/// Files in each stored format, which every later release must open. Never regenerate them: add a folder for a new
/// format.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixtures = Repository.PathTo("tests/Foothold.Runs.Tests/Fixtures/v1");
    private static readonly string Scenario = Path.Combine(Fixtures, "scenario", "scenario.json");
    private static readonly RunOptions Options = new()
    {
        Gap = 0,
        ValidationSamples = 50,
        ClusterSize = 1,
    };
    private readonly TempFolder folder = new();

    private static RunResult Finished =>
        ResultJson.Read(File.ReadAllBytes(Path.Combine(Fixtures, "finished", "result.json")));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFinishedRun_OpensWhole_AndItsSeedGivesTheSameSamples()
    {
        var again = new Planner().Plan(Scenario, Options, Stop);

        Assert.Equal(File.ReadAllBytes(Path.Combine(Fixtures, "finished", "result.json")), ResultJson.Write(Finished));
        Assert.Equal((Finished.Value, Finished.Comparison!.Nothing), (again.Value, again.Comparison!.Nothing));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void AnUnfinishedRun_GoesOn(int round)
    {
        // Without what the round and later ones wrote, this is the folder of a run that was killed as the round began.
        var source = Path.Combine(Fixtures, "unfinished");
        foreach (var path in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(source, path).Replace('\\', '/');
            if (
                round == 5
                || !(
                    name.EndsWith("states/5", StringComparison.Ordinal)
                    || name.Contains("outputs/4-", StringComparison.Ordinal)
                    || name.Contains("-iteration2", StringComparison.Ordinal)
                )
            )
            {
                File.Copy(path, folder.Write($".foothold/{name}", ""), overwrite: true);
            }
        }

        var stages = new List<string>();

        var result = new Planner
        {
            OutputFolder = folder.Path,
            Progress = new Watcher(progress => stages.Add(progress.Stage)),
        }.Plan(Scenario, Options, Stop);

        Assert.DoesNotContain("start", stages);
        Assert.Equal((Finished.Value, Finished.Bound), (result.Value, result.Bound));
    }

    [Theory]
    [InlineData("v2", "consensus")]
    [InlineData("v2", "close")]
    [InlineData("v3", "consensus")]
    public void ARunWhoseStateIsInALaterFormat_GoesOn(string format, string stage)
    {
        var source = Path.Combine(Fixtures, "..", format, stage);
        foreach (var path in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            File.Copy(path, folder.Write($".foothold/{Path.GetRelativePath(source, path)}", ""), overwrite: true);
        }

        var options =
            stage == "close"
                ? Options with
                {
                    Method = "exact",
                }
                : new RunOptions { AutoSamples = true, MaxIterations = 3 };
        var stages = new List<string>();
        var planner = new Planner
        {
            OutputFolder = folder.Path,
            Progress = new Watcher(progress => stages.Add(progress.Stage)),
        };

        var result = planner.Plan(Scenario, options, Stop);

        Assert.DoesNotContain("start", stages);
        Assert.Equal(new Planner().Plan(Scenario, options, Stop).Value, result.Value, 0.05 * result.Value);
    }

    [Fact]
    public void Cascades_GiveTheStoredPlanItsValue()
    {
        var store = new MemoryStore();
        var parcels = File.ReadLines(Path.Combine(Fixtures, "scenario", "parcels.csv"))
            .Where(line => line.EndsWith("available", StringComparison.Ordinal));
        bool[] bought = [.. parcels.Select(line => Finished.Plan.Contains(line.Split(',')[0]))];

        var value = Directory
            .GetFiles(Path.Combine(Fixtures, "unfinished", "cascades"))
            .Average(path =>
            {
                store.Write("cascade", File.ReadAllBytes(path));
                return Packing.Unpack(store.RequireSealed("cascade"), CascadeGraph.Read).ValueOf(bought);
            });

        Assert.Equal(Finished.Value, value, 1e-9);
    }
}

using System.Text;
using System.Text.RegularExpressions;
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

    /// <param name="iterations">How many the stored run had finished.</param>
    [Theory]
    [InlineData("v2/close", 0)]
    [InlineData("v2/consensus", 0)]
    [InlineData("v2/auto-validate", 3)]
    [InlineData("v2/risk", 1)]
    [InlineData("v2/leastCost-auto", 2)]
    [InlineData("v3/consensus", 2)]
    [InlineData("v3/risk", 1)]
    [InlineData("v3/leastCost-auto", 2)]
    public void ARunWhoseStateIsInALaterFormat_GoesOn_WithItsPlanAndItsHistory(string fixture, int iterations)
    {
        var source = Path.Combine(Fixtures, "..", fixture);
        foreach (var path in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            File.Copy(path, folder.Write($".foothold/{Path.GetRelativePath(source, path)}", ""), overwrite: true);
        }

        var auto = new RunOptions { AutoSamples = true, MaxIterations = 3 };
        var (scenario, options) = Path.GetFileName(fixture) switch
        {
            "close" => (Scenario, Options with { Method = "exact" }),
            "risk" => (Path.Combine(Fixtures, "../v2/scenarios/risk.json"), Options with { ClusterSize = null }),
            "leastCost-auto" => (Path.Combine(Fixtures, "../v2/scenarios/leastCost.json"), auto),
            _ => (Scenario, auto),
        };
        var stored = Directory
            .GetFiles(Path.Combine(source, "work", "states"))
            .MaxBy(path => int.Parse(Path.GetFileName(path), null))!;
        var store = new MemoryStore();
        store.Write("state", File.ReadAllBytes(stored));
        var firstRow = Regex.Match(
            Encoding.UTF8.GetString(store.RequireSealed("state")),
            "\"Stage\":\"start\".*?\"Seconds\":([0-9.]+)"
        );
        List<RunProgress> seen = [];

        var result = new Planner { OutputFolder = folder.Path, Progress = new Watcher(seen.Add) }.Plan(
            scenario,
            options,
            Stop
        );

        var afresh = new Planner().Plan(scenario, options, Stop);
        Assert.All(seen, progress => Assert.InRange(progress.Iteration, iterations, int.MaxValue));
        Assert.Contains($",{firstRow.Groups[1].Value},", File.ReadLines(folder.PathTo("iterations.csv")).ElementAt(1));
        Assert.Equal(afresh.Value, result.Value, options.Gap == 0 ? 1e-9 : 0.05 * result.Value);
        Assert.Equal(afresh.Cost!.Value, result.Cost!.Value, 0.1 * afresh.Cost.Value);
        Assert.Equal(options.Gap == 0, result is { StopReason: "gap", TrueGap: null });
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

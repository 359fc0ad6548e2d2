using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Core.Tests.Validation;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Tests.Confidence;

/// <summary>What a result claims, in figures and in words, where it would be easy to claim too much.</summary>
public sealed class ClaimTests : IDisposable
{
    private static readonly RunOptions Brief = new() { MaxIterations = 2, ValidationSamples = 200 };
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void ARarePrize_IsBought_OrTheGapLeavesRoomForIt_AndTheIntervalToo(int iterations)
    {
        var result = Plan(Tables.RarePrize(folder), new() { MaxIterations = iterations, ValidationSamples = 500 });

        var truth = result.Plan is ["B"] ? 25 : 10;
        Assert.True(result.TrueGap!.Limit >= 25 - truth);
        Assert.InRange(truth, result.Validation!.Low, result.Validation.High);
        Assert.StartsWith("The run could not show how good", ResultSummary.Text(result), StringComparison.Ordinal);
        Assert.DoesNotContain(result.Notes, note => note.Contains("greedy plan does better", StringComparison.Ordinal));
    }

    [Fact]
    public void ATargetThatOnlyARarePrizeMeets_IsNotCalledOutOfReach()
    {
        var scenario = Tables.RarePrize(folder, """, "objective": "leastCost", "target": 20""");

        var refusal = Assert.Throws<InputException>(() => Plan(scenario, Brief));

        Assert.StartsWith(
            "No plan within 1 was shown to meet the target.",
            refusal.Problems[0].Cause,
            StringComparison.Ordinal
        );
        Assert.DoesNotMatch("out of reach|the most is", refusal.Message);
    }

    [Fact]
    public void ALeastCostRun_StoppedShortOfItsTargets_LeadsWithThat_AndGivesNoAssurance()
    {
        var scenario = Tables.Grid(
            folder,
            6,
            $$"""
            {{Tables.Model("0.2")}}, "horizon": 8, "budget": 20, "objective": "leastCost",
            "species": [{ "name": "newt", "target": 15 }, { "name": "toad", "target": 2 }]
            """
        );
        var planner = new Planner { Started = DateTimeOffset.UtcNow.AddHours(-1), OutputFolder = folder.PathTo("out") };

        var result = planner.Plan(scenario, null, Stop);

        Assert.Matches("^No plan within 20 (meets|was shown to meet) both targets", ResultSummary.Text(result));
        Assert.DoesNotMatch("confidence|Buy ", ResultSummary.Text(result));
        Assert.True(result is { CostBound: null, TrueGap: null });
        Assert.Contains($"<h1>{result.Shortfall}</h1>", Report(), StringComparison.Ordinal);
    }

    [Fact]
    public void APopulationThatOnlyOutsidersRenew_DoesNotPersist_AndTheAnswerSaysWhatItRestsOn()
    {
        folder.Write("p.csv", "id,x,y,cost,status,occupied\nA,0,0,0,conserved,1\nB,90000,0,1,available,0\n");
        var scenario = folder.Write(
            "scenario.json",
            """
            { "patches": "p.csv", "horizon": 50, "budget": 1, "samples": "auto",
              "model": { "type": "territorial", "radius": 1, "alpha": 0, "decay": 1, "extinction": 1, "background": 0.8 } }
            """
        );

        var result = Plan(scenario, new());

        Assert.Equal(
            (0, 0, 0),
            (result.Persistence!.Plan.Mean, result.Persistence.Nothing.Mean, result.WithoutOutside!.Mean)
        );
        Assert.InRange(0.2, result.ExtinctionRisk!.Nothing.Low, result.ExtinctionRisk.Nothing.High);
        Assert.All((string[])[ResultSummary.Text(result), Report()], text =>
        {
            Assert.Contains("rests on colonists from outside the map", text, StringComparison.Ordinal);
            Assert.DoesNotMatch("[Rr]isk of extinction (is|<)", text);
        });
        Assert.Contains("Also that colonists keep coming", Report(), StringComparison.Ordinal);
    }

    [Fact]
    public void EachSpeciesPersistence_IsThatOfTheExactChainWithNoOutsiders()
    {
        var worlds = new[] { new SmallWorld(5, 6, 6), new SmallWorld(6, 6, 6) };
        var landscape = worlds[0].Landscape;
        var scenario = new Scenario
        {
            Name = "two",
            Landscape = landscape,
            Species =
            [
                .. worlds.Select((world, i) => new Species($"s{i}", landscape, world.Model with { Background = 0.3 })),
            ],
            Horizon = 8,
            Budget = new Budget(50, true),
        };

        var result = Solve(new ConservationInstance(scenario), new() { ValidationSamples = 20_000 });

        int[] plan = [.. result.Plan.Select(id => id[1] - '0')];
        double Truth(SmallWorld world, int[] bought) =>
            1 - ExactChain.Run(landscape, (LinksModel)world.Model, bought, 8)[0];
        Assert.All(worlds.Zip(result.Species!), pair =>
        {
            Assert.Equal(Truth(pair.First, plan), pair.Second.Persistence!.Plan.Mean, 0.012);
            Assert.Equal(Truth(pair.First, []), pair.Second.Persistence.Nothing.Mean, 0.012);
        });
        Assert.Equal(result.Species!.Min(one => one.Persistence!.Plan.Mean), result.Persistence!.Plan.Mean);
        Assert.True(result.ExtinctionRisk!.Plan.Mean < (1 - result.Persistence.Plan.Mean) / 2);
    }

    [Theory]
    [InlineData("""  "budget": {"0": 4, "1": 4, "2": 4, "3": 4, "4": 4, "5": 4}  """, 2 + 12 + 5)]
    [InlineData("""  "budget": 10, "lossRisk": 0.1  """, 36)]
    public void NoBound_PassesWhatTheMapCanHold(string keys, double most)
    {
        var scenario = Tables.Grid(folder, 6, $"{Tables.Model("0.05")}, \"horizon\": 12, {keys}");
        var bounds = new List<double?>();
        var planner = new Planner { Progress = new Watcher(progress => bounds.Add(progress.Bound)) };

        var results = new[] { planner, planner with { Started = DateTimeOffset.UtcNow.AddHours(-1) } }
            .Select(one => one.Plan(scenario, Brief, Stop))
            .ToList();

        Assert.All(results, result => Assert.InRange(result.MostPossible!.Value, result.Bound, most));
        Assert.All(results, result => Assert.InRange(result.TrueGap!.Limit, 0, most));
        Assert.All(bounds.OfType<double>(), bound => Assert.InRange(bound, 0, most));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void TheLastProgress_HasTheResultsFigures_AndALimitNoWiderThanBefore(int validation)
    {
        var shown = new List<RunProgress>();
        var planner = new Planner { Progress = new Watcher(shown.Add) };

        var result = planner.Plan(
            Example,
            new()
            {
                Horizon = 15,
                MaxIterations = 2,
                ValidationSamples = validation,
            },
            Stop
        );

        Assert.Equal((result.TrueGap!.Share, result.Validation?.Mean), (shown[^1].TrueGap!.Value, shown[^1].Expected));
        Assert.Equal(result.Validation?.Mean ?? shown[^1].Value, shown[^1].Value);
        Assert.InRange(result.TrueGap.Limit, 0, (shown[^2].Bound - shown[^2].Value)!.Value + 1e-9);
    }

    [Fact]
    public void UnderARisk_TheSensitivityIsThatOfTheWorstFutures_AndPlansForThem()
    {
        // Safe is sure of 6. Bold is worth 20 in half of the futures, or fewer: the better mean, and nothing at worst.
        folder.Write(
            "p.csv",
            "id,x,y,cost,status,weight,occupied\nhome,0,0,0,conserved,0,1\nsafe,10,0,1,,6,0\nbold,-500,0,1,,20,0\n"
        );
        var scenario = folder.Write(
            "scenario.json",
            """
            { "patches": "p.csv", "horizon": 1, "budget": 1, "samples": "auto", "risk": 0.2,
              "model": { "type": "territorial", "radius": 100, "alpha": [0.45, 0.6], "decay": 1e-9, "extinction": 0 } }
            """
        );

        var result = Plan(scenario, Brief);

        Assert.Equal(["safe"], result.Sensitivity!.Steady);
        Assert.Equal((6, 6), (result.Sensitivity.BestAtLow, result.Sensitivity.BestAtHigh));
    }

    [Fact]
    public void ASearchForAlternatives_ThatWasCutShort_SaysSo()
    {
        var instance = new ConservationInstance(ScenarioReader.ReadFile(Example));
        var options = Quick with { Alternatives = 2, Horizon = 10 };

        var result = new LocalRunner(instance, options) { Started = DateTimeOffset.UtcNow.AddHours(-1) }.Run(
            new MemoryStore(),
            Stop
        );

        Assert.True(result.AlternativesCutShort);
        Assert.Contains(result.Notes, note => note.Contains("was cut short", StringComparison.Ordinal));
        Assert.DoesNotContain(result.Notes, note => note.Contains("no other", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("// PLACEHOLDERS", 200, 0.2, "radius alpha decay extinction")]
    [InlineData("// PLACEHOLDERS", 170, 0.3, "alpha decay")]
    [InlineData("", 200, 0.2, null)]
    public void Placeholders_ThatWereNotReplaced_AreNamedFirst(
        string mark,
        double radius,
        double extinction,
        string? named
    )
    {
        var scenario = Tables.Grid(
            folder,
            2,
            FormattableString.Invariant(
                $$"""
                "horizon": 3, "budget": 3, {{mark}}
                "model": { "type": "territorial", "radius": {{radius}}, "alpha": 0.1, "decay": 0.01, "extinction": {{extinction}} }
                """
            )
        );

        var result = Plan(scenario, Brief);

        Assert.Equal(named?.Split(' '), result.Placeholders);
        Assert.Equal(
            named is not null,
            ResultSummary
                .Text(result)
                .StartsWith("Caution: These numbers are still placeholders", StringComparison.Ordinal)
        );
        Assert.Equal(named is not null, Report().Contains("id=\"cautions\"", StringComparison.Ordinal));
    }

    [Fact]
    public void ATrueGap_FromAReleaseThatAllowedTooLittle_IsNotCarriedOver()
    {
        var scenario = Tables.RarePrize(folder);
        var old = Plan(scenario, Brief) with { TrueGap = new(0, 0, 0.95), MostPossible = null };
        File.WriteAllBytes(folder.PathTo("old.json"), ResultJson.Write(old));

        var result = Plan(scenario, Brief with { From = folder.PathTo("old.json") });

        Assert.True(result.TrueGap!.Limit >= 15);
    }

    private RunResult Plan(string scenario, RunOptions options) =>
        new Planner { OutputFolder = folder.PathTo("out") }.Plan(scenario, options, Stop);

    private string Report() => File.ReadAllText(folder.PathTo("out/report.html"));
}

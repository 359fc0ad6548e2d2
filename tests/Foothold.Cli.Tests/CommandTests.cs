using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Google.OrTools.ModelBuilder;

namespace Foothold.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Out => folder.PathTo("out");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Help_OfEveryCommand_HasAnExample_AndTheManualNamesItsOptions()
    {
        var commands = Regex
            .Matches((await Cli.ExpectAsync(0, "--help")).Split("Commands:")[1], @"(?m)^  ([a-z-]+)")
            .Select(match => match.Groups[1].Value)
            .ToList();
        var manual = string.Concat(Directory.GetFiles(Repository.PathTo("docs"), "*.md").Select(File.ReadAllText));

        Assert.Equal(12, commands.Count);
        foreach (var command in commands)
        {
            var help = await Cli.ExpectAsync(0, command, "--help");
            Assert.Matches($@"Examples?:\s+foothold {command} ", help);
            Assert.All(Regex.Matches(help, @"(?m)^  (--[a-z-]+)"), option =>
                Assert.Contains(option.Groups[1].Value, manual, StringComparison.Ordinal)
            );
        }

        Assert.Matches(@"^\d+\.\d+\.\d+", await Cli.ExpectAsync(0, "--version"));
        Assert.Contains("--budgets", await Cli.ExpectAsync(0, "help", "sweep"), StringComparison.Ordinal);
        Assert.Contains("Commands:", await Cli.ExpectAsync(2), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plan", "--help")]
    [InlineData("swep scenario.json", "Did you mean \"sweep\"?")]
    [InlineData("plan nowhere.json", "nowhere.json: There is no such file")]
    [InlineData("plan examples/tiny/scenario.json --gap wide", "--gap")]
    [InlineData("plan examples/tiny/scenario.json --samples 0", "samples")]
    [InlineData("plan examples/tiny/scenario.json --threads 0", "--threads")]
    [InlineData("sweep examples/tiny/scenario.json", "--budgets")]
    [InlineData("smps examples/tiny/patches.csv", "patches.csv, line ")]
    public async Task BadInput_ExitsWith2_AndSaysWhy(string line, string message)
    {
        var output = await Cli.ExpectAsync(2, [.. line.Split(' '), "--out", Out]);

        Assert.Contains(message, output, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("100,000", true)]
    [InlineData("50,100,200", false)]
    public async Task Budgets_ThatSeemOneAmount_AreSweptAsGiven_WithAWarning(string budgets, bool warns)
    {
        var output = await Cli.ExpectAsync(0, "sweep", "examples/tiny", "--budgets", budgets, "--out", Out);

        Assert.Equal(
            warns,
            output.Contains("warning: --budgets is read as 2 budgets: 100 and 000", StringComparison.Ordinal)
        );
        Assert.Equal(budgets.Split(',').Length, Result().Sweep!.Count);
    }

    [Fact]
    public async Task Check_AsJson_GivesTheCounts_OrTheProblems_WithTheSameExitCodes()
    {
        static JsonNode Object(string output) => JsonNode.Parse(Regex.Replace(output, "(?m)^error: .*$", ""))!;

        var cases = Repository.PathTo("tests/Foothold.Formats.Tests/Fixtures/cases");
        var good = Object(await Cli.ExpectAsync(0, "check", $"{cases}/sf-shortened-locks", "--json"));
        var bad = Object(await Cli.ExpectAsync(2, "check", $"{cases}/distances-as-rates", "--json"));

        Assert.Equal(
            (3, 1, 10),
            ((int)good["patches"]!, (int)good["parcels"]!["excluded"]!, (int)good["costOfEverything"]!)
        );
        Assert.Equal(12, (double)good["hectares"]!["total"]!, 0.1);
        Assert.Equal([9, 50, 9, 50], good["bounds"]!.AsArray().Select(degrees => Math.Round((double)degrees!)));
        Assert.Null(good["links"]);
        Assert.Equal("resistances.out", (string?)bad["problems"]![0]!["file"]);
    }

    [Fact]
    public async Task Plan_OfRasters_WritesMapsThatLieOnThem()
    {
        const string Header = "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 5500000\ncellsize 100\nNODATA_value -9\n";
        folder.Write("cost.asc", Header + "1 1 9\n9 -9 9");
        folder.Write("cost.prj", "EPSG:32632");
        const string Rest = """
            "model": {"type": "territorial", "radius": 110, "alpha": 0, "decay": 1, "extinction": 0}, "horizon": 30, "budget": 2
            """;
        folder.Write(
            "scenario.json",
            $$$"""{"patches": {"rasters": {"cost": "cost.asc"}}, "occupied": [1], {{{Rest}}}}"""
        );
        await Cli.ExpectAsync(0, "plan", folder.Path, "--out", Out);

        var tiff = new SourceFile("plan.tif", File.ReadAllBytes(Path.Combine(Out, "plan.tif")));
        var plan = RasterFile.Read(tiff, _ => null, "plan");
        Assert.Equal(
            new Grid(3, 2, 500_000, 5_500_200, 100, 100) { Crs = "EPSG:32632" },
            plan.Grid with
            {
                Keys = null,
            }
        );
        Assert.Equal([1, 1, 0, 0, double.NaN, 0], plan.Values);
        Assert.Equal([1, 1, 0], RasterFile.Read(tiff, _ => null, "chance_occupied").Values[..3]);
        Assert.Equal([2, 1, double.NaN], RasterFile.Read(tiff, _ => null, "value_lost").Values[..3]);

        var again = folder.Write(
            "again.json",
            $$$"""{"patches": {"path": "out/plan.gpkg", "layer": "plan", "columns": {"status": null}}, "occupied": [1], {{{Rest}}}}"""
        );
        var native = ScenarioReader.ReadFile(again).Geography!.Native;
        Assert.Equal(("EPSG", 32632), native.Crs!.Code);
        Assert.Equal(plan.Grid.ShapeOf(1).EnvelopeInternal, native.Patches[1].EnvelopeInternal);
    }

    [Fact]
    public async Task Check_DescribesAStochasticProgramToo() =>
        Assert.Contains(
            "9 variables, 3 of them in the first stage, 6 rows and 4 scenarios",
            await Cli.ExpectAsync(0, "check", "examples/smps"),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Init_WarnsOfWhatItGuesses()
    {
        var output = await Cli.ExpectAsync(0, "init", folder.Write("p.csv", "id,x,y,Newts\na,900,0,Y\nb,1500,0,N\n"));

        Assert.Contains("warning: p.csv: the column Newts was taken for", output, StringComparison.Ordinal);
        Assert.Contains("warning: p.csv: no cost was found", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sample_WritesTheCascadesThatPlanDraws()
    {
        await Cli.ExpectAsync(0, "init", "--example", folder.Path);
        await Cli.ExpectAsync(
            0,
            "sample",
            folder.PathTo("scenario.json"),
            "--samples",
            "3",
            "--horizon",
            "15",
            "--out",
            folder.PathTo("drawn.csv.gz")
        );
        var scenario = JsonNode.Parse(File.ReadAllText(folder.PathTo("scenario.json")))!;
        (scenario["cascades"], scenario["seed"]) = ("drawn.csv.gz", 99);
        var options = new RunOptions
        {
            Samples = 3,
            Horizon = 15,
            Gap = 0,
            ValidationSamples = 0,
        };

        var replayed = new Planner().Plan(
            folder.Write("fixed.json", scenario.ToJsonString()),
            options,
            TestContext.Current.CancellationToken
        );

        var drawn = new Planner().Plan(Cli.Example, options, TestContext.Current.CancellationToken);
        Assert.Equal(drawn.Plan, replayed.Plan);
        Assert.Equal(drawn.Value, replayed.Value);
    }

    [Fact]
    public async Task ExportMip_HasTheOptimumThatPlanProves()
    {
        string[] instance = [Cli.Example, "--samples", "3", "--horizon", "6", "--budget", "3%", "--max-parcels", "3"];
        await Cli.ExpectAsync(0, ["export-mip", .. instance, "--out", folder.PathTo("flat.mps")]);
        var progress = await Cli.ExpectAsync(0, ["plan", .. instance, "--gap", "0", "--out", Out]);
        var (model, solver) = (new Model(), new Solver("scip"));

        Assert.True(model.ImportFromMpsString(File.ReadAllText(folder.PathTo("flat.mps"))));

        Assert.Equal(SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal(Result().Value, solver.ObjectiveValue, 1e-7);
        Assert.Contains(" rhs budget 2891280.", File.ReadAllText(folder.PathTo("flat.mps")), StringComparison.Ordinal);
        Assert.Matches(@"iterate +iteration 0 +value [\d.]+ +bound [\d.]+ +gap [\d.]+%\n", progress);
    }

    [Theory]
    [InlineData("TERM", "paper", "iterate")]
    [InlineData("TERM", "flat", "start")]
    [InlineData("INT", "paper", "iterate")]
    public async Task ASignal_StillWritesAPlanAndABound(string signal, string method, string stage)
    {
        // A process that is started in the background of a script inherits "ignore Ctrl-C".
        Assert.SkipWhen(
            OperatingSystem.IsWindows() || (signal == "INT" && IgnoresInterrupts()),
            "The signal cannot be delivered here."
        );
        var process = Cli.Start("plan", Cli.Example, "--method", method, "--gap", "0", "--out", Out);
        await process.LineAsync(stage);

        await Cli.ExpectAsync(0, new ChildProcess("sh", ["-c", $"kill -{signal} {process.Id}"]));

        await Cli.ExpectAsync(0, process);
        var optimum = new Planner()
            .Plan(Cli.Example, new RunOptions { Gap = 0, ValidationSamples = 0 }, TestContext.Current.CancellationToken)
            .Value;
        Assert.Equal("cancelled", Result().StopReason);
        Assert.InRange(optimum, Result().Value, Result().Bound);
    }

    [Fact]
    public async Task AKilledRun_GoesOnFromItsFolder()
    {
        string[] command =
        [
            "plan",
            Cli.Example,
            "--samples",
            "20",
            "--no-close",
            "--cluster-size",
            "1",
            "--max-iterations",
            "6",
            "--gap",
            "0",
            "--out",
            Out,
        ];
        using (var process = Cli.Start(command))
        {
            await process.LineAsync("iteration 1");
        }

        Assert.False(File.Exists(Path.Combine(Out, "result.json")));

        Assert.DoesNotContain("iteration 0", await Cli.ExpectAsync(0, command), StringComparison.Ordinal);
        Assert.Equal(6, Result().Iterations);
    }

    private static bool IgnoresInterrupts() =>
        File.Exists("/proc/self/status")
        && (
            Convert.ToUInt64(
                File.ReadLines("/proc/self/status")
                    .Single(line => line.StartsWith("SigIgn:", StringComparison.Ordinal))[7..]
                    .Trim(),
                16
            ) & 2
        ) != 0;

    private RunResult Result() => ResultJson.Read(File.ReadAllBytes(Path.Combine(Out, "result.json")));
}

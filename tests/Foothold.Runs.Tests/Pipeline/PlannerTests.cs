namespace Foothold.Runs.Tests.Pipeline;

public sealed class PlannerTests : IDisposable
{
    private static readonly string Tiny = Repository.PathTo("examples/tiny/scenario.json");
    private readonly TempFolder folder = new();

    public static TheoryData<string, RunOptions> BadOptions =>
        new()
        {
            {
                "--method",
                new() { Method = "fast" }
            },
            {
                "--gap",
                new() { Gap = 1 }
            },
            {
                "--gap",
                new() { Gap = double.NaN }
            },
            {
                "--time-limit",
                new() { TimeLimit = 0 }
            },
            {
                "--budget",
                new() { Budget = "-5" }
            },
            {
                "--budgets",
                new() { Budgets = ["5%", "lots"] }
            },
            {
                "--replicates",
                new() { Budgets = ["5%"], Replicates = 3 }
            },
            {
                "--replicates",
                new() { Replicates = 3, ValidationSamples = 0 }
            },
            {
                "--threshold",
                new() { Threshold = 0.5 }
            },
            {
                "--cluster-size",
                new() { ClusterSize = 0 }
            },
            {
                "--clustering",
                new() { Clustering = "near" }
            },
            {
                "--max-iterations",
                new() { MaxIterations = 0 }
            },
            {
                "--max-parcels",
                new() { MaxParcels = -1 }
            },
        };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(BadOptions), DisableDiscoveryEnumeration = true)]
    public void ABadOption_IsNamed_BeforeAnythingIsWritten(string name, RunOptions options)
    {
        var error = Assert.Throws<InputException>(() =>
            new Planner { OutputFolder = folder.PathTo("out") }.Plan(Tiny, options, Stop)
        );

        Assert.Equal(name, Assert.Single(error.Problems).File);
        Assert.False(Directory.Exists(folder.PathTo("out")));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [Trait("Length", "Long")]
    public void ARunThatDied_GoesOnFromItsFolder_OnlyIfItIsTheSameRun(long seed, bool afresh)
    {
        var dying = new Watcher(progress => Assert.NotEqual("iterate", progress.Stage));
        Assert.ThrowsAny<Exception>(() =>
            new Planner { OutputFolder = folder.Path, Progress = dying }.Plan(Example, Quick with { Seed = 1 }, Stop)
        );
        var stages = new List<string>();

        var result = new Planner
        {
            OutputFolder = folder.Path,
            Progress = new Watcher(progress => stages.Add(progress.Stage)),
        }.Plan(Example, Quick with { Seed = seed }, Stop);

        Assert.Equal(afresh, stages.Contains("start"));
        Assert.Equal(Essence(new Planner().Plan(Example, Quick with { Seed = seed }, Stop)), Essence(result));
    }

    [Fact]
    public void ANewRun_ReplacesOldOutputs_AndLeavesTheUsersFiles()
    {
        var planner = new Planner { OutputFolder = folder.Path };
        folder.Write("work/notes.txt", "mine");
        planner.Plan(Tiny, new RunOptions { Budgets = ["100", "200"] }, Stop);
        Assert.True(File.Exists(folder.PathTo("sweep.csv")));

        planner.Plan(Tiny, new RunOptions { ValidationSamples = 0 }, Stop);

        Assert.Equal(
            ["iterations.csv", "plan.csv", "plan.gpkg", "report.html", "result.json", "work"],
            Directory.GetFileSystemEntries(folder.Path).Select(Path.GetFileName).Order()
        );
        Assert.Equal("mine", File.ReadAllText(folder.PathTo("work/notes.txt")));
    }

    [Fact]
    public void AnInput_IsNeverOverwritten()
    {
        folder.Write("plan.csv", "id,x,y,cost,occupied\na,5000,5000,1,1\n");
        var scenario = folder.Write(
            "s.json",
            """{"patches":"plan.csv","model":{"type":"territorial","radius":1,"alpha":0,"decay":1,"extinction":0},"horizon":1,"budget":1}"""
        );

        var error = Assert.Throws<InputException>(() =>
            new Planner { OutputFolder = folder.Path }.Plan(scenario, null, Stop)
        );

        Assert.Contains("overwrite", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TwoRuns_CannotShareAFolder()
    {
        Exception? second = null;
        var planner = new Planner { OutputFolder = folder.Path };

        (
            planner with
            {
                Progress = new Watcher(_ => second ??= Record.Exception(() => planner.Plan(Tiny, null, Stop))),
            }
        ).Plan(Tiny, null, Stop);

        Assert.IsType<InputException>(second);
    }
}

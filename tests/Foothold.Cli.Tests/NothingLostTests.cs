using System.Text.Json.Nodes;

namespace Foothold.Cli.Tests;

/// <summary>Real processes that meet a full disk, a kill, or too little memory or time.</summary>
public sealed class NothingLostTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Out => folder.PathTo("out");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task WhenNoMoreCanBeWritten_TheEarlierResultsStay_AndTheSameCommandGoesOnLater()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no ulimit.");
        PlanHere("5%");
        var before = Outputs();

        // 64 blocks hold every working file, and not the report.
        var limited = new ChildProcess(
            "sh",
            ["-c", "trap '' XFSZ; ulimit -f 64; exec \"$@\"", "sh", "dotnet", ServeProcess.Program, .. Command("9%")],
            new Dictionary<string, string?> { ["DOTNET_EnableWriteXorExecute"] = "0" }
        );
        var said = await Cli.ExpectAsync(1, limited);

        Assert.Matches("report.html could not be written: .* No file in the folder was changed", said);
        Assert.Equal(before, Outputs());
        Assert.DoesNotContain("start", await Cli.ExpectAsync(0, Command("9%")), StringComparison.Ordinal);
        Assert.NotEqual(before["plan.csv"], Outputs()["plan.csv"]);
    }

    [Fact]
    public void AKill_WhileTheRunPublishes_LeavesOneRunsFiles()
    {
        PlanHere("5%");
        var before = Outputs();
        var publishing = Path.Combine(Out, ".foothold-publishing");

        using (var process = Cli.Start(Command("9%")))
        {
            bool HasEnded() => process.Output.Contains("report.html", StringComparison.Ordinal);
            var end = DateTime.UtcNow + ChildProcess.Patience;
            while (!Directory.Exists(publishing) && !HasEnded())
            {
                Assert.True(DateTime.UtcNow < end, process.Output);
                Thread.Yield();
            }
        }

        var isEarlier = Outputs().Select(file => before[file.Key] == file.Value).Distinct().ToList();
        Assert.True(isEarlier.Count <= 1);
        Assert.True(!Outputs().ContainsKey("result.json") || Outputs().Count == before.Count);
        PlanHere("5%");
        Assert.Equal(before["plan.csv"], Outputs()["plan.csv"]);
        Assert.Empty(Directory.GetDirectories(Out));
    }

    [Fact]
    public async Task PastTheMemoryThatItMayHave_ARunIsRefused_WithNoStackTrace()
    {
        var small = new ChildProcess(
            "dotnet",
            [ServeProcess.Program, .. Command("5%")],
            new Dictionary<string, string?> { ["DOTNET_GCHeapHardLimit"] = "0x6000000" }
        );

        var said = await Cli.ExpectAsync(2, small);

        Assert.Matches("^error: memory: This run needs about .* MB, and this process may have 96 MB. Give fewer", said);
    }

    [Fact]
    public async Task AFit_TakesThreadsAndATimeLimit_AndSaysThatItWasCutShort()
    {
        var meadows = Repository.PathTo("examples/meadows");

        var said = await Cli.ExpectAsync(0, "fit", meadows, "--out", Out, "--threads", "1", "--time-limit", "0.001");

        Assert.Contains("its fit was stopped before it had ended", said, StringComparison.Ordinal);
        Assert.NotNull(JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "fit.json"))));
    }

    private string[] Command(string budget) =>
        [
            "plan",
            Cli.Example,
            "--samples",
            "2",
            "--horizon",
            "10",
            "--validation-samples",
            "40",
            "--budget",
            budget,
            "--out",
            Out,
        ];

    private void PlanHere(string budget) =>
        new Planner { OutputFolder = Out }.Plan(
            Cli.Example,
            new RunOptions
            {
                Samples = 2,
                Horizon = 10,
                ValidationSamples = 40,
                Budget = budget,
            },
            TestContext.Current.CancellationToken
        );

    private Dictionary<string, string> Outputs() =>
        Directory
            .GetFiles(Out)
            .Where(path => !path.EndsWith(".lock", StringComparison.Ordinal))
            .ToDictionary(path => Path.GetFileName(path), path => Convert.ToBase64String(File.ReadAllBytes(path)));
}

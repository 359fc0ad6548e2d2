using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Tests.Validation;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Tests.Conservation;

public sealed class AutoSamplesTests
{
    private static readonly string Tiny = Repository.PathTo("examples/tiny/scenario.json");
    private static readonly RunOptions Short = new() { Horizon = 10, TrueGap = 0.03 };

    [Fact]
    public void ValueAndBound_BracketTheTrainingOptimum_AndMostRunsReachTheirGap()
    {
        var seeds = Seeds.Count(8, 200);
        var stopped = 0;
        for (var seed = 0; seed < seeds; seed++)
        {
            var world = new SmallWorld(seed, patches: 6, parcels: 6);
            var budget = Math.Floor(0.45 * world.Landscape.CostOfEverything);
            var instance = Ask(world.Landscape, world.Model, horizon: 4, budget);

            var result = Solve(
                instance,
                new RunOptions
                {
                    Seed = seed,
                    TrueGap = 0.03,
                    ValidationSamples = 200,
                }
            );

            var training = new CascadeSampler(
                world.Landscape,
                instance.Source.Numbered(seed, SamplePurpose.Training),
                4
            );
            Cascade[] cascades = [.. Enumerable.Range(0, result.Samples).Select(training.Draw)];
            AssertSound(
                new RandomCase(world.Landscape, cascades, 4, budget, null),
                result,
                optimal: false,
                $"seed {seed}"
            );
            stopped += result.StopReason == "gap" ? 1 : 0;
        }

        Assert.InRange(stopped, seeds * 9 / 10, seeds);
    }

    [Fact]
    public void AmongNearTies_WhereThePlanIsOftenWrong_TheLimitStillHolds()
    {
        // One year from one certain source, so a parcel is worth the sum of its patches' chances. Two of six can be
        // bought. Three plans lie within 1% of each other, and the others 4 to 30% below, so a limit of 3% can fail.
        double[] byParcel = [0.25, 0.3, 0.36, 0.398, 0.399, 0.4];
        double[] chances = [.. byParcel.SelectMany(chance => Enumerable.Repeat(chance, 3))];
        var landscape = new Landscape(
            [
                .. chances.Select((_, i) => new Patch($"t{i}", default, 0, 1, false, [i / 3])),
                new Patch("home", default, 0, 0, true, [6]),
            ],
            [
                .. Enumerable.Range(0, 6).Select(i => new Parcel($"{i}", 1)),
                new Parcel("reserve", 0, ParcelStatus.Conserved),
            ]
        );
        var instance = Ask(
            landscape,
            new LinksModel([.. chances.Select((p, to) => new LinkChance(18, to, p))], new double[19]),
            1,
            2
        );
        double Truth(IEnumerable<string> plan) => plan.Sum(id => 3 * chances[3 * (id[0] - '0')]);

        var results = Enumerable
            .Range(0, Seeds.Count(14, 200))
            .Select(seed =>
                Solve(
                    instance,
                    new RunOptions
                    {
                        Seed = seed,
                        TrueGap = 0.03,
                        ValidationSamples = 200,
                    }
                )
            )
            .Select(result => (Gap: Truth(["4", "5"]) - Truth(result.Plan), result.TrueGap!.Limit))
            .ToList();

        Assert.InRange(results.Count(result => result.Gap > 1e-9), results.Count / 10, results.Count);
        Assert.InRange(results.Count(result => result.Gap > result.Limit), 0, Seeds.MostMisses(results.Count));

        // Any plan but those three would break its limit.
        Assert.All(results, result => Assert.InRange(result.Limit, 0, Truth(["4", "5"]) - Truth(["2", "5"])));
    }

    [Fact]
    public void TheExample_StopsAtItsTrueGap_AndShowsItOnTheWay()
    {
        var shown = new List<double?>();

        var result = new Planner { Progress = new Watcher(progress => shown.Add(progress.TrueGap)) }.Plan(
            Example,
            Short,
            Stop
        );

        var gap = result.TrueGap!;
        Assert.Equal(("gap", 20, 0.95), (result.StopReason, result.Samples, gap.Confidence));
        Assert.Equal(gap.Limit / (result.Validation!.Mean + gap.Limit), gap.Share);
        Assert.InRange(gap.Share, 0, 0.03);
        Assert.InRange(shown.OfType<double>().First(), 0.03, 1);
        Assert.InRange(result.Validation.Samples, 200, 1900);
        Assert.StartsWith("This plan is within", ResultSummary.Text(result), StringComparison.Ordinal);
        Assert.Equal(("auto", "0.03"), (result.Settings!["samples"], result.Settings["true-gap"]));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void AGapOutOfReach_EndsTheRunWhenNothingImproves()
    {
        var world = new SmallWorld(3, patches: 6, parcels: 6);

        var result = Solve(Ask(world.Landscape, world.Model, 3, 100), new RunOptions { TrueGap = 0, NoClose = true });

        Assert.Equal("stalled", result.StopReason);
        Assert.Contains("neither the plan nor the true gap", ResultSummary.Text(result), StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Steps_OnAnyNumberOfThreads_RepeatedWithNoCache_GiveTheSameResult()
    {
        var expected = new Planner { Threads = 1 }.Plan(Example, Short, Stop);
        var (store, instance) = (new MemoryStore(), new ConservationInstance(ScenarioReader.ReadFile(Example)));
        RunSteps Steps() =>
            new(store, () => instance, Short, DateTimeOffset.UtcNow, TimeProvider.System, new StepCache(0), "");

        for (var round = Round.First; !round.IsLast; round = Steps().FanIn(round, Stop))
        {
            Parallel.ForEach(Enumerable.Range(0, 2 * round.Tasks).Reverse(), task =>
                Steps().Work(round, task / 2, Stop)
            );
        }

        var result = ResultJson.Read(store.Read("result.json")!);
        Assert.Equal((Essence(expected), expected.TrueGap), (Essence(result), result.TrueGap));
    }

    [Fact]
    public void ARunThatFails_KeepsItsBestPlan()
    {
        using var folder = new TempFolder();
        var dying = new Watcher(progress => Assert.NotEqual(2, progress.Iteration));

        Assert.ThrowsAny<Exception>(() =>
            new Planner { OutputFolder = folder.Path, Progress = dying }.Plan(Example, Short, Stop)
        );

        var result = ResultJson.Read(File.ReadAllBytes(folder.PathTo("result.json")));
        Assert.Equal("failed", result.StopReason);
        Assert.NotEmpty(result.Plan);
        Assert.InRange(result.TrueGap!.Share, 0, 0.5);
    }

    [Fact]
    public void ASweep_HasATrueGapForEachBudget()
    {
        var result = new Planner().Plan(Example, Short with { Budgets = ["0", "3%", "6%"], TrueGap = 0.1 }, Stop);

        Assert.All(result.Sweep!, point => Assert.InRange(point.TrueGap!.Share, 0, 0.1));
        Assert.Equal(result.Sweep!.OrderBy(point => point.Validation!.Mean), result.Sweep!);
    }

    [Fact]
    public void WithNothingLeftToChance_TheGapIsProven()
    {
        var result = new Planner().Plan(Tiny, new RunOptions(), Stop);

        Assert.Equal((6, new TrueGap(0, 0, 0.95)), (result.Value, result.TrueGap));
    }

    [Fact]
    public void AnOptionForFixedSamples_OverridesTheScenariosAuto_WithANote_ButNotTheCallers()
    {
        var result = new Planner().Plan(Tiny, new RunOptions { Method = "exact" }, Stop);
        var refusal = Assert.Throws<InputException>(() =>
            new Planner().Plan(Tiny, new RunOptions { Method = "exact", AutoSamples = true }, Stop)
        );

        Assert.Null(result.TrueGap);
        Assert.Contains(result.Notes, note =>
            note.StartsWith("--method needs a fixed number", StringComparison.Ordinal)
        );
        Assert.Equal("--method", Assert.Single(refusal.Problems).File);
    }

    [Fact]
    public void Auto_NeedsAModel_AndATrueGapNeedsAuto()
    {
        var cascades = Run.Ask(RandomCase.Draw(1));

        Assert.Contains(
            "has none",
            Assert.Throws<InputException>(() => cascades.Check(new RunOptions { AutoSamples = true })).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "needs --samples auto",
            Assert.Throws<InputException>(() => cascades.Check(new RunOptions { TrueGap = 0.1 })).Message,
            StringComparison.Ordinal
        );
    }

    private static ConservationInstance Ask(Landscape landscape, SpreadModel model, int horizon, double budget) =>
        new(
            new Scenario
            {
                Name = "small",
                Landscape = landscape,
                Species = [new("", landscape, model)],
                Horizon = horizon,
                Budget = new Budget(budget, false),
                AutoSamples = true,
                Samples = 20,
            }
        );
}

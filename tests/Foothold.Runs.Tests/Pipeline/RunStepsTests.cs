using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Tests.Pipeline;

public sealed class RunStepsTests
{
    private static readonly ConservationInstance Instance = new(ScenarioReader.ReadFile(Example));
    private static readonly Lazy<RunResult> Undisturbed = new(() => Solve(Instance, Quick));
    private readonly MemoryStore store = new();

    [Fact]
    public void Threads_DoNotChangeTheResult() =>
        Assert.Equal(Essence(Undisturbed.Value), Essence(new Planner { Threads = 3 }.Plan(Example, Quick, Stop)));

    [Fact]
    public void Steps_RepeatedAtOnce_OutOfOrder_WithNoCache_GiveTheSameResult()
    {
        var stages = new HashSet<string>();
        var round = Round.First;
        while (!round.IsLast)
        {
            stages.Add(round.Progress.Stage);
            Parallel.ForEach(Enumerable.Range(0, 2 * round.Tasks).Reverse(), task =>
                Steps().Work(round, task / 2, Stop)
            );
            round = Assert.Single(
                Enumerable.Range(0, 2).AsParallel().Select(_ => Steps().FanIn(round, Stop)).Distinct().ToList()
            );
        }

        Assert.Equal(Essence(Undisturbed.Value), Essence(Result()));
        Assert.Equal(["close", "iterate", "sample", "start", "validate"], stages.Order());
    }

    [Theory]
    [InlineData("cascades/2.bin")]
    [InlineData("work/cuts/0-start")]
    public void ACorruptFile_FailsTheRun_WhichKeepsItsBestPlan(string name)
    {
        var round = AdvanceTo("iterate");
        store.Read(name)![^3] ^= 1;

        var error = Assert.Throws<InvalidDataException>(() => new LocalRunner(Instance, Quick).Run(store, Stop));

        Assert.Contains($"{name} is corrupt", error.Message, StringComparison.Ordinal);
        Assert.Equal(
            ("failed", round.Progress.Value, round.Progress.Bound),
            (Result().StopReason, Result().Value, Result().Bound)
        );
    }

    [Fact]
    public void AFileFromALaterRelease_IsRefusedByVersion()
    {
        store.CreateSealed("work/x", [1]);
        store.Read("work/x")![4] = 2;

        Assert.Contains(
            "format 2",
            Assert.Throws<InvalidDataException>(() => store.ReadSealed("work/x")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    [Trait("Length", "Long")]
    public void PastItsTimeLimit_ARunKeepsItsPlanAndBound()
    {
        var round = AdvanceTo("iterate");

        var result = new LocalRunner(Instance, Quick) { Started = DateTimeOffset.UtcNow.AddHours(-1) }.Run(store, Stop);

        Assert.Equal(
            ("timeLimit", round.Progress.Value, round.Progress.Bound),
            (result.StopReason, result.Value, result.Bound)
        );
        Assert.InRange(Undisturbed.Value.Value, result.Value, result.Bound);
    }

    [Fact]
    public void ADamagedNewestState_FallsBackToTheOneBefore()
    {
        var round = AdvanceTo("iterate");
        Steps().Work(round, 0, Stop);
        store.Write($"work/states/{round.Number}", []);
        store.Read($"work/outputs3/{round.Number - 1}-0")![^1] ^= 1;

        var result = new LocalRunner(Instance, Quick).Run(store, Stop);

        Assert.Equal(Essence(Undisturbed.Value), Essence(result));
    }

    [Fact]
    public void WithNoTimeToSample_ARunSaysWhichSamplesItsBoundHoldsFor()
    {
        var result = new LocalRunner(Instance, Quick) { Started = DateTimeOffset.UtcNow.AddHours(-1) }.Run(store, Stop);

        Assert.Equal(("timeLimit", 1), (result.StopReason, result.Samples));
        Assert.Contains("1 of the 12 samples", result.Notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Cache_DropsTheLeastRecentlyUsed_AndKeepsNoFailure()
    {
        var (cache, loads) = (new StepCache(2), new List<string>());
        Assert.Throws<IOException>(() => cache.GetOrAdd<string>("a", () => throw new IOException(), _ => 1));

        foreach (var key in "a b a c a b".Split(' '))
        {
            cache.GetOrAdd(
                key,
                () =>
                {
                    loads.Add(key);
                    return key;
                },
                _ => 1
            );
        }

        Assert.Equal(["a", "b", "c", "b"], loads);
    }

    private RunSteps Steps() =>
        new(store, () => Instance, Quick, DateTimeOffset.UtcNow, TimeProvider.System, new StepCache(0), "");

    private RunResult Result() => ResultJson.Read(store.Read("result.json")!);

    private Round AdvanceTo(string stage)
    {
        var round = Round.First;
        for (; round.Progress.Stage != stage; round = Steps().FanIn(round, Stop))
        {
            Parallel.For(0, round.Tasks, task => Steps().Work(round, task, Stop));
        }

        return round;
    }
}

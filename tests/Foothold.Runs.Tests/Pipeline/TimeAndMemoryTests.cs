using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Tests.Confidence;
using Microsoft.Extensions.Time.Testing;

namespace Foothold.Runs.Tests.Pipeline;

public sealed class TimeAndMemoryTests : IDisposable
{
    private static readonly RunOptions Brief = new() { MaxIterations = 1, ValidationSamples = 100 };
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(20, 0)]
    [InlineData(20, 5)]
    [InlineData(20, 11)]
    [InlineData(300, 100)]
    public void Deadlines_KeepBackWhatAForecastWasMeasuredToNeed(double limit, double forecast)
    {
        var ends = Deadlines.Of(limit, new WindUp(Usual: 1, Writing: 1, forecast, HasLastRace: true));

        double[] inTurn = [ends.Sampled, ends.Solved, ends.Raced, ends.Measured, ends.Finished, ends.Forecast];
        Assert.Equal(inTurn.Order(), inTurn);
        Assert.True(ends.Finished - ends.Measured >= forecast - 1e-9);
        Assert.InRange(ends.Solved, (0.8 * limit) - forecast, limit);
        Assert.InRange(ends.Forecast + 1, limit, limit + 2.5);
    }

    [Fact]
    public void AForecastThatCannotFit_TakesNothingFromTheSearch() =>
        Assert.Equal(Deadlines.Of(20, new(1, 1, 0, true)), Deadlines.Of(20, new(1, 1, 19, true)));

    [Fact]
    public void ASleep_UsesUpNoTime_AndRingsNoAlarm()
    {
        var system = new FakeTimeProvider();
        var witness = new SleepingClock();
        using var clock = new AwakeClock(system, witness);
        var began = clock.GetUtcNow();
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(10), clock);
        void Pass(double seconds, int times)
        {
            for (var step = 0; step < times; step++)
            {
                witness.Now += TimeSpan.FromSeconds(seconds);
                system.Advance(TimeSpan.FromSeconds(seconds));
                clock.Slept();
            }
        }

        Pass(1, 4);
        Pass(3600, 1);
        Pass(1, 3);

        // Other tests' garbage may pause the process meanwhile, which counts as time awake.
        Assert.InRange((clock.GetUtcNow() - began).TotalSeconds, 7, 9.9);
        Assert.False(limit.IsCancellationRequested);
        Pass(1, 3);
        Assert.True(limit.IsCancellationRequested);
    }

    [Fact]
    public void WithTooLittleMemory_ARunTakesFewerDraws_OrIsRefusedBeforeItBegins()
    {
        var instance = Ranged();
        LocalRunner With(double bytes) => new(instance, Brief) { Bytes = (long)bytes + 1 };

        var result = With(instance.Footprint.BytesWith(16, horizon: 5)).Run(folder: null, Stop);
        var refusal = Assert.Throws<InputException>(() =>
            With(instance.Footprint.BytesWith(2, horizon: 5)).Run(folder.PathTo("out"), Stop)
        );

        Assert.Contains(result.Notes, note => note.StartsWith("To fit the memory, 16 draws", StringComparison.Ordinal));
        Assert.Matches("needs about .* MB.*numbers in place of ranges", refusal.Message);
        Assert.False(Directory.Exists(folder.PathTo("out")));
    }

    [Fact]
    public void OnFewDraws_TheIntervalAllowsForThem_AlikeInARunAndInEvaluate()
    {
        var scenario = Ranged().Scenario;
        var options = Brief with { ValidationSamples = 4000 };
        var few = new ConservationInstance(scenario.WithDraws(16));

        var result = Solve(few, options);

        var plan = Formats.Results.PlanFile.Read(
            "result.json",
            Formats.Results.ResultJson.Write(result),
            scenario.Landscape,
            true
        );
        var onAll = Scoring.Evaluate(new(scenario), [plan], 4000, null, 2).Plans[0].Validation;
        Assert.InRange(onAll.Mean, result.Validation!.Low, result.Validation.High);
        Assert.True(result.Validation.High - result.Validation.Low > 1.5 * (onAll.High - onAll.Low));
        Assert.Equal(result.Validation, Scoring.Evaluate(few, [plan], 4000, null, 2).Plans[0].Validation);
    }

    private ConservationInstance Ranged() =>
        new(
            ScenarioReader.ReadFile(
                Tables.Grid(folder, 5, $"{Tables.Model("[0.02, 0.9]")}, \"horizon\": 5, \"budget\": 12")
            )
        );

    // Its timers never ring, like those of a process that stands still.
    private sealed class SleepingClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }
}

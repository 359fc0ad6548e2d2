using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Tests.Conservation;

/// <summary>
/// Fixed samples by the route that large landscapes take, forced onto ones that brute force can check.
/// </summary>
public sealed class LargeLandscapeTests
{
    private static readonly Capacity Small = Capacity.Default with { Lots = 0 };

    [Theory]
    [InlineData("dd", true)]
    [InlineData("exact", true)]
    [InlineData("greedy", false)]
    [Trait("Length", "Long")]
    public void EveryMethod_BracketsTheOptimum(string method, bool optimal)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 4 + (seed % 3));

            AssertSound(
                test,
                Solve(Ask(test, Small), new RunOptions { Method = method, Gap = 0 }),
                optimal,
                $"seed {seed}"
            );
        }
    }

    [Fact]
    [Trait("Length", "Long")]
    public void TheIterationsAlone_BracketTheOptimum_AndMostlyFindIt()
    {
        var (found, gaps) = (0, 0.0);
        for (var seed = 0; seed < 150; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 4 + (seed % 6));

            var result = Solve(
                Ask(test, Small),
                new RunOptions
                {
                    Gap = 0,
                    NoClose = true,
                    MaxIterations = 3,
                }
            );

            AssertSound(test, result, optimal: false, $"seed {seed}");
            found += result.Value >= test.Optimum() * (1 - 1e-9) ? 1 : 0;
            gaps += result.Gap;
        }

        Assert.InRange(found, 125, 150);
        Assert.InRange(gaps / 150, 1e-4, 0.12);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void ARunCancelledInAnyRound_HasAPlanAndABound()
    {
        var cancelled = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            using var stop = new CancellationTokenSource();
            var (test, rounds) = (RandomCase.Draw(seed, 12, samples: 5), seed % 6);
            var progress = new Watcher(_ => (rounds-- == 0 ? stop : null)?.Cancel());

            var result = new LocalRunner(Ask(test, Small), new RunOptions { Gap = 0 }) { Progress = progress }.Run(
                folder: null,
                stop.Token
            );

            AssertSound(
                test with
                {
                    Cascades = test.Cascades[..result.Samples],
                },
                result,
                optimal: false,
                $"seed {seed}"
            );
            cancelled += result.StopReason == "cancelled" ? 1 : 0;
        }

        Assert.InRange(cancelled, 40, 120);
    }

    [Theory]
    [InlineData("dd", null)]
    [InlineData("flat", null)]
    [InlineData("paper", null)]
    [InlineData("dd", true)]
    public void WithNoTimeAtAll_ARunStillBuysSomething_AndMakesNoForecast(string method, bool? auto)
    {
        var options = new RunOptions
        {
            Method = method,
            AutoSamples = auto,
            Samples = auto is null ? 5 : null,
        };

        var result = new Planner { Started = DateTimeOffset.UtcNow.AddHours(-1) }.Plan(Example, options, Stop);

        Assert.Equal("timeLimit", result.StopReason);
        Assert.NotEmpty(result.Plan);
        Assert.True(result is { Validation: null, Comparison: null, ExtinctionRisk: null, Persistence: null });
        var text = Formats.Results.ResultSummary.Text(result);
        Assert.StartsWith(
            "Caution: There is no forecast: the time limit was too short",
            text,
            StringComparison.Ordinal
        );
        Assert.DoesNotMatch("Expect|interval|greedy plan gives|descendants|is within", text);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 2)]
    [InlineData(5, 2)]
    [Trait("Length", "Longest")]
    public void SteinerInstances_ComeNearTheirPublishedOptima(int instance, int iterations)
    {
        var (name, optimum) = Steiner.Instances[instance];
        using var folder = new TempFolder();
        var scenario = Steiner.WriteScenario(Repository.Data($"steiner/{name}.stp"), folder.Path);

        var result = new Planner().Plan(
            scenario,
            new RunOptions
            {
                NoClose = true,
                MaxIterations = iterations,
                ValidationSamples = 0,
            },
            Stop
        );

        Assert.InRange(result.Value, 0.95 * optimum, optimum);
        Assert.InRange(result.Bound, optimum, 2 * optimum);
    }
}

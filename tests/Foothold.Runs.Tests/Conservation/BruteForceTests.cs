using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Tests.Conservation;

public sealed class BruteForceTests
{
    private static readonly int Cases = Seeds.Cases(400);

    [Theory]
    [InlineData("dd", true)]
    [InlineData("exact", true)]
    [InlineData("flat", true)]
    [InlineData("paper", false)]
    [InlineData("greedy", false)]
    public void EveryMethod_BracketsTheOptimum(string method, bool optimal) =>
        Check(
            Cases,
            new RunOptions
            {
                Method = method,
                Gap = 0,
                MaxIterations = method == "paper" ? 3 : null,
            },
            optimal
        );

    [Theory]
    [InlineData("dd", 1, null, false, 0.9)]
    [InlineData("dd", 2, "dissimilar", false, 0.6)]
    [InlineData("dd", 3, "random", false, 1.0)]
    [InlineData("dd", 1, null, true, 0.9)]
    [InlineData("dd", 2, "random", true, 0.8)]
    [InlineData("paper", 2, "dissimilar", false, 0.8)]
    [InlineData("paper", 1, null, true, 0.9)]
    public void EveryVariant_OfTheIterationsAlone_BracketsTheOptimum(
        string method,
        int size,
        string? clustering,
        bool partition,
        double threshold
    ) =>
        Check(
            Cases / (method == "dd" ? 2 : 5),
            new RunOptions
            {
                Method = method,
                Gap = 0,
                NoClose = true,
                MaxIterations = 5,
                ClusterSize = size,
                Clustering = clustering,
                IntegerPartition = partition,
                Threshold = threshold,
            },
            optimal: false
        );

    [Fact]
    public void ALooseGap_StillGivesABound() => Check(Cases / 2, new RunOptions { Gap = 0.2 }, optimal: false);

    [Fact]
    [Trait("Length", "Long")]
    public void SamplesThatDoNotFitOneStep_AreValuedByFanOut_AndNeverBranchedOn()
    {
        var (stages, closed) = (new HashSet<string>(), 0);
        for (var seed = 0; seed < 100; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 9);
            var runner = new LocalRunner(Ask(test, new Capacity(3, 0, 10_000)), new RunOptions { Gap = 0 })
            {
                Progress = new Watcher(progress => stages.Add(progress.Stage)),
            };

            var result = runner.Run(folder: null, Stop);

            AssertSound(test, result, optimal: false, $"seed {seed}");
            closed += result.StopReason == "gap" ? 1 : 0;
        }

        Assert.Equal(["done", "evaluate", "iterate", "sample", "start"], stages.Order());
        Assert.InRange(closed, 85, 100);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void ARunCancelledInAnyRound_HasAPlanAndABound()
    {
        var cancelled = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            using var stop = new CancellationTokenSource();
            var (test, rounds) = (RandomCase.Draw(seed, 12), seed % 4);
            var progress = new Watcher(_ => (rounds-- == 0 ? stop : null)?.Cancel());

            var result = new LocalRunner(
                Ask(test),
                new RunOptions
                {
                    Gap = 0,
                    Method = seed % 3 == 0 ? "paper" : "dd",
                    MaxIterations = 3,
                }
            )
            {
                Progress = progress,
            }.Run(folder: null, stop.Token);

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

        Assert.InRange(cancelled, 40, 200);
    }

    private static void Check(int cases, RunOptions options, bool optimal)
    {
        var solved = 0;
        for (var seed = 0; seed < cases; seed++)
        {
            var test = RandomCase.Draw(seed);
            var result = Solve(Ask(test), options);
            AssertSound(test, result, optimal, $"seed {seed}");
            solved += result.Notes.Any(note =>
                note.Contains("nothing to choose", StringComparison.Ordinal)
                || note.Contains("no purchase", StringComparison.Ordinal)
            )
                ? 0
                : 1;
        }

        // Most cases must reach the solver, and not just the obvious answers.
        Assert.InRange(solved, cases * 3 / 4, cases);
    }
}

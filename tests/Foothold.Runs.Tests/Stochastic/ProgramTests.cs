using Google.OrTools.LinearSolver;

namespace Foothold.Runs.Tests.Stochastic;

public sealed class ProgramTests
{
    [Theory]
    [InlineData("dd", 1, false, true)]
    [InlineData("exact", 1, false, true)]
    [InlineData("flat", 2, false, true)]
    [InlineData("dd", 2, false, false)]
    [InlineData("dd", 1, true, true)]
    [InlineData("paper", 1, false, false)]
    [Trait("Length", "Long")]
    public void RandomPrograms_AgreeWithEnumeration(string method, int most, bool partition, bool optimal)
    {
        var feasible = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var program = new RandomProgram(seed, most);
            var options = new RunOptions
            {
                Method = method,
                Gap = 0,
                MaxIterations = 4,
                IntegerPartition = partition,
                ClusterSize = 1 + (seed % 2),
            };
            var (optimum, sign) = (program.Optimum(), program.Maximize ? 1 : -1);
            RunResult? result = null;

            var error = Record.Exception(() => result = new Planner { Threads = 1 }.Solve(program, options, Stop));

            if (result is null)
            {
                Assert.True(
                    error is InputException ? double.IsNaN(optimum) : error is NoAnswerException && !optimal,
                    $"seed {seed}: {error}"
                );
                continue;
            }

            feasible++;
            Assert.Equal(program.ValueOf([.. result.FirstStage!.Values]), result.Value, 1e-6);
            Assert.InRange(sign * optimum, (sign * result.Value) - 1e-6, (sign * result.Bound) + 1e-6);
            Assert.True(!optimal || Math.Abs(result.Bound - result.Value) < 1e-6, $"seed {seed}");
        }

        Assert.InRange(feasible, 12, 29);
    }

    [Theory]
    [InlineData("dd")]
    [InlineData("exact")]
    public void AnUnboundedContinuousFirstStage_WithInfeasibleCandidates_IsSolved(string method)
    {
        var result = new Planner().Solve(
            new Reservoir([0.5, 0.3, 0.2]),
            new RunOptions { Method = method, Gap = 0 },
            Stop
        );

        // The driest year needs 30 - 8 stored. More costs 2 and saves 5 with probability 0.2 only.
        Assert.Equal(22, result.FirstStage!["stored"], 1e-6);
        Assert.Equal((2 * 22) + (0.2 * 5 * 8), result.Value, 1e-6);
        Assert.Equal(result.Value, result.Bound, 1e-6);
    }

    [Fact]
    public void TheExtensiveForm_KeepsItsSolution_WhenStoppedBeforeThatIsValued()
    {
        using var stop = new CancellationTokenSource();
        var planner = new Planner
        {
            Progress = new Watcher(progress => (progress.Stage == "evaluate" ? stop : null)?.Cancel()),
        };

        var result = planner.Solve(
            new Reservoir([0.5, 0.3, 0.2]),
            new RunOptions { Method = "flat", Gap = 0 },
            stop.Token
        );

        Assert.True(stop.IsCancellationRequested);
        Assert.Equal(52, result.Value, 1e-6);
    }

    [Fact]
    public void ProbabilitiesThatDoNotSumToOne_AreRefused() =>
        Assert.Equal(
            "Probabilities",
            Assert
                .Throws<InputException>(() => new Planner().Solve(new Reservoir([0.5, 0.3]), null, Stop))
                .Problems[0]
                .Place
        );

    [Fact]
    public void AnOptionForLandscapes_IsRefused() =>
        Assert.Equal(
            "--budget",
            Assert
                .Throws<InputException>(() =>
                    new Planner().Solve(new Reservoir([1]), new RunOptions { Budget = "5" }, Stop)
                )
                .Problems[0]
                .File
        );

    [Theory]
    [InlineData("farmer", -108390)]
    [InlineData("sslp_5_25_50", -121.6)]
    [InlineData("sslp_15_45_5", -262.4)]
    [Trait("Length", "Long")]
    public void Siplib_ProvesThePublishedOptima(string name, double optimum)
    {
        var result = new Planner().SolveSmps(Repository.Data($"siplib/{name}.cor"), new RunOptions { Gap = 0 }, Stop);

        Assert.Equal(optimum, result.Value, 0.005);
        Assert.InRange(result.Bound, optimum - 0.005, result.Value);
    }

    /// <summary>Store water at 2, or bring in at most 8 later at 5, for a demand of 10, 20 or 30.</summary>
    private sealed class Reservoir(double[] probabilities) : ITwoStageProgram
    {
        public string Name => "reservoir";

        public bool Maximize => false;

        public IReadOnlyList<FirstStageVariable> FirstStage => [new("stored", 0, double.PositiveInfinity, false)];

        public IReadOnlyList<double> Probabilities => probabilities;

        public LinearExpr AddScenario(int scenario, Solver solver, IReadOnlyList<Variable> firstStage)
        {
            var brought = solver.MakeNumVar(0, 8, "brought");
            solver.Add(firstStage[0] + brought >= 10 * (scenario + 1));
            return (2 * firstStage[0]) + (5 * brought);
        }
    }
}

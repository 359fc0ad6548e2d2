using System.Text;
using Foothold.Core.Problems;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Tests.Confidence;
using Google.OrTools.ModelBuilder;

namespace Foothold.Runs.Tests.Decisions;

/// <summary>Each option of a run, with each objective.</summary>
public sealed class EveryObjectiveTests
{
    private static readonly RunOptions Short = new() { Horizon = 10, ValidationSamples = 300 };

    public static TheoryData<string> Objectives => ["risk", "worstSpecies", "leastCost"];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Alternatives_DoWithoutAPartOfThePlan_AndAreNearlyAsGood(string objective)
    {
        var result = Solve(Ask(objective), Short with { MaxIterations = 3, NoClose = true, Alternatives = 1 });

        Assert.NotEmpty(result.Alternatives!);
        Assert.All(result.Alternatives!, other =>
        {
            Assert.NotEmpty(other.Without);
            Assert.InRange(other.Cost, 0, objective == "leastCost" ? 1.2 * result.Cost!.Value : result.Budget!.Value);
            Assert.InRange(other.Difference.Mean, -0.15 * result.Validation!.Mean, double.MaxValue);
        });
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void TheGreedyMethod_GivesAPlan_AndABoundThatHoldsForTheBest(string objective)
    {
        var options = Short with { Samples = 5, Gap = 0.01, ValidationSamples = 0 };

        var greedy = Solve(Ask(objective), options with { Method = "greedy" });
        var best = Solve(Ask(objective), options);

        Assert.Equal(("finished", "consensus"), (greedy.StopReason, greedy.Route));
        if (objective == "leastCost")
        {
            Assert.InRange(best.Cost!.Value, greedy.CostBound!.Value, 1.01 * greedy.Cost!.Value);
            Assert.InRange(greedy.Cost.Value, 0, 2 * best.Cost.Value);
        }
        else
        {
            Assert.InRange(best.Value, 0.99 * greedy.Value, greedy.Bound);
            Assert.InRange(greedy.Value, 0.7 * best.Value, best.Bound);
        }
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void PlanningAgain_KeepsTheEarlierBound(string objective)
    {
        using var folder = new TempFolder();
        var options = Short with { MaxIterations = 4, NoClose = true, ValidationSamples = 0 };
        var first = Solve(Ask(objective), options);
        File.WriteAllBytes(folder.PathTo("result.json"), ResultJson.Write(first));

        var again = Solve(
            Ask(objective),
            options with
            {
                From = folder.Path,
                Exclude = [first.Plan[^1]],
                TrueGap = 0.5,
            }
        );

        Assert.Equal(("earlierRun", 0, 0.949), (again.Route, again.Iterations, again.TrueGap!.Confidence));
        Assert.Equal((first.CostBound, first.TrueGap!.Ceiling), (again.CostBound, again.TrueGap.Ceiling));
        Assert.DoesNotContain(first.Plan[^1], again.Plan);
    }

    [Theory]
    [InlineData(Aim.Risk)]
    [InlineData(Aim.WorstSpecies)]
    [InlineData(Aim.LeastCost)]
    public void OnASmallMap_ReplicatesTightenTheTrueGap(Aim aim)
    {
        // No number of futures can tell whether a plan that all but meets its targets does.
        var worlds = Enumerable.Range(0, 200).Select(seed => new ExactWorld(seed, WorldKind.Ordinary, aim));
        worlds = worlds.Where(world => aim != Aim.LeastCost || IsClearCut(world)).Take(Seeds.Count(2, 8));
        double GapWith(bool replicates)
        {
            var options = new RunOptions
            {
                MaxIterations = 7,
                TrueGap = 0.03,
                ValidationSamples = 200,
                NoClose = !replicates,
            };
            return worlds.Sum(world => Solve(new ConservationInstance(world.Scenario), options).TrueGap!.Share);
        }

        static bool IsClearCut(ExactWorld world) =>
            world.Plans.Values.OrderBy(plan => plan.Cost).FirstOrDefault(plan => plan.Score > 0.93).Score > 1.05;

        Assert.InRange(GapWith(replicates: true), 0, 0.8 * GapWith(replicates: false));
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(Features.Dates)]
    [InlineData(Features.Risk | Features.Species)]
    [InlineData(Features.WorstSpecies | Features.Dates)]
    [InlineData(Features.LeastCost | Features.Releases)]
    [InlineData(Features.Risk | Features.WorstSpecies | Features.Species)]
    [InlineData(Features.Risk | Features.LeastCost | Features.Species)]
    public void TheExportedMip_HasTheRunsOptimum(Features features)
    {
        foreach (
            var scenario in Enumerable
                .Range(0, Seeds.Count(4, 40))
                .Select(seed => new DecisionCase(seed, features).Build())
        )
        {
            var instance = new ConservationInstance(scenario);
            var config = ConservationConfig.From(scenario, new());
            using var file = new MemoryStream();
            FlatMipWriter.Write(
                file,
                new Problem(
                    config.Spending.MarketOf(0),
                    instance.Futures(scenario, new(0, scenario.Samples)),
                    scenario.Objective
                ),
                scenario.Goal.Risk
            );
            var model = new Model();
            Assert.True(model.ImportFromMpsString(Encoding.ASCII.GetString(file.ToArray())));
            var solver = new Solver("scip");

            var run = () => Solve(instance, new() { Gap = 0, ValidationSamples = 0 });

            if (solver.Solve(model) == SolveStatus.INFEASIBLE)
            {
                Assert.Throws<InputException>(run);
                continue;
            }

            var result = run();
            Assert.Equal(solver.ObjectiveValue, result.CostBound is null ? result.Value : result.Cost!.Value, 1e-5);
        }
    }

    [Theory]
    [InlineData(3, "dd", 500, "cascades")]
    [InlineData(3, "flat", 0, "cascades")]
    [InlineData(null, "dd", 500, "consensus")]
    [InlineData(3, "exact", 0, "consensusThenCascades")]
    public void AResult_NamesItsRoute(int? samples, string method, int fewLots, string route)
    {
        var instance = new ConservationInstance(ScenarioReader.ReadFile(Example))
        {
            Capacity = Capacity.Default with { Lots = fewLots },
        };
        var options = new RunOptions
        {
            Samples = samples,
            Gap = samples is null ? null : 0,
            Method = method,
            Horizon = 6,
            MaxIterations = 1,
            ValidationSamples = 0,
        };

        Assert.Equal(route, Solve(instance, options).Route);
    }

    [Fact]
    public void WithYearlyMoney_TheBoundIsAsLowAsThatForAllTheMoneyNow()
    {
        var now = ScenarioReader.ReadFile(Example);
        var budget = now.Budget.AmountFor(now.Landscape);
        var yearly = now with
        {
            Budget = new(budget, false),
            Instalments = [.. Enumerable.Range(0, 10).Select(year => new Instalment(year, budget / 10))],
        };
        var options = new RunOptions
        {
            Samples = 8,
            Horizon = 15,
            MaxIterations = 2,
            NoClose = true,
            ValidationSamples = 0,
        };
        double BoundOf(Scenario scenario) =>
            Solve(new ConservationInstance(scenario) { Capacity = Capacity.Default with { Lots = 0 } }, options).Bound;

        Assert.InRange(BoundOf(yearly), 0, 1.005 * BoundOf(now));
    }

    private static ConservationInstance Ask(string objective)
    {
        var scenario = ScenarioReader.ReadFile(Example);
        var first = scenario.Species[0] with { Name = "first", Target = 45 };
        return new(
            objective == "risk"
                ? scenario with
                {
                    Goal = new(ObjectiveKind.Expected, 0.3),
                }
                : scenario with
                {
                    Species = objective == "leastCost" ? [first] : [first, first with { Name = "second", Target = 42 }],
                    Goal = new(Enum.Parse<ObjectiveKind>(objective, ignoreCase: true)),
                    Budget = objective == "leastCost" ? new(100, true) : scenario.Budget,
                }
        );
    }
}

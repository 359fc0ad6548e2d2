using System.Globalization;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Runs.Tests.Conservation;

public sealed class SweepAndReplicateTests
{
    [Theory]
    [InlineData("dd", 0)]
    [InlineData("dd", 0.3)]
    [InlineData("greedy", 0)]
    [Trait("Length", "Long")]
    public void Sweep_BracketsEachOptimum_AndNeverFalls(string method, double gap)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var test = RandomCase.Draw(seed);
            var required = test.CostOf(test.Landscape.ParcelsThatAre(ParcelStatus.Required));
            string[] budgets =
            [
                .. ((double[])[2, 0.5, 1, 0]).Select(share =>
                    (required + Math.Floor(share * test.Budget)).ToString(CultureInfo.InvariantCulture)
                ),
            ];

            var result = Solve(
                Ask(test),
                new RunOptions
                {
                    Method = method,
                    Gap = gap,
                    Budgets = budgets,
                }
            );

            var sweep = result.Sweep!;
            Assert.Equal(sweep.OrderBy(point => point.Budget), sweep);
            Assert.All(sweep.Zip(sweep.Skip(1)), pair =>
                Assert.True(pair.First.Value <= pair.Second.Value, $"seed {seed}")
            );
            Assert.Equal((sweep[^1].Budget, sweep[^1].Value), (result.Budget, result.Value));
            Assert.All(sweep, point =>
                AssertSound(
                    test with
                    {
                        Budget = point.Budget,
                    },
                    result with
                    {
                        Plan = point.Plan,
                        Cost = point.Cost,
                        Value = point.Value,
                        Bound = point.Bound,
                        StopReason = point.StopReason,
                    },
                    method == "dd" && gap == 0,
                    $"seed {seed}"
                )
            );
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [Trait("Length", "Longest")]
    public void Replicates_CoverTheTrueValueAndTheTrueGap(int replicates)
    {
        // One year from one certain source, so a parcel's expected worth is the sum of its patches' chances. Two of the
        // six can be bought.
        const int Trials = 200;
        double[] chances = [.. Enumerable.Range(0, 18).Select(patch => 0.35 + (0.04 * (patch / 3)))];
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
        var model = new LinksModel([.. chances.Select((p, to) => new LinkChance(18, to, p))], new double[19]);
        var instance = new ConservationInstance(
            new Scenario
            {
                Name = "star",
                Landscape = landscape,
                Species = [new("", landscape, model)],
                Horizon = 1,
                Budget = new Budget(2, false),
            }
        );
        double Truth(IEnumerable<string> plan) =>
            plan.Sum(id => 3 * chances[3 * int.Parse(id, CultureInfo.InvariantCulture)]);

        var results = Enumerable
            .Range(0, Trials)
            .Select(seed =>
                Solve(
                    instance,
                    new RunOptions
                    {
                        Seed = seed,
                        Samples = 10,
                        Replicates = replicates,
                        ValidationSamples = 150,
                        Method = "exact",
                        Gap = 0,
                    }
                )
            )
            .ToList();

        var gaps = results.ConvertAll(result => Truth(["4", "5"]) - Truth(result.Plan));
        Assert.InRange(gaps.Count(gap => gap > 1e-9), Trials / 4, Trials);
        Assert.InRange(
            results.Zip(gaps).Count(trial => trial.First.Replicates!.GapLimit >= trial.Second - 1e-9),
            0.93 * Trials,
            Trials
        );
        Assert.InRange(
            results.Count(result =>
                result.Validation!.Low <= Truth(result.Plan) && Truth(result.Plan) <= result.Validation.High
            ),
            0.91 * Trials,
            Trials
        );
        Assert.True(replicates == 2 || results.Average(result => result.Replicates!.GapLimit) < 1.2);
        Assert.All(results, result => Assert.Equal(2 * replicates, result.Replicates!.TimesChosen.Values.Sum()));
    }

    [Fact]
    public void Replicates_OnStoredCascades_KeepTheirSetsApart()
    {
        var test = RandomCase.Draw(7, samples: 20);

        var result = Solve(
            Ask(test),
            new RunOptions
            {
                Samples = 4,
                Replicates = 3,
                Gap = 0,
            }
        );

        Assert.All(result.Replicates!.Values.Index(), set =>
            Assert.Equal((test with { Cascades = test.Cascades[(4 * set.Index)..][..4] }).Optimum(), set.Item, 1e-9)
        );
        Assert.Equal((4, 4), (result.Replicates.SelectionSamples, result.Validation!.Samples));
    }
}

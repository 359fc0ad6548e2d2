using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;
using Foothold.Core.Tests.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Runs.Tests.Conservation;

/// <summary>Locks, going on from an earlier run, and other plans.</summary>
public sealed class ReplanTests : IDisposable
{
    private const string Carried = "went on from an earlier one";

    private static readonly int Cases = Seeds.Cases(400);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void ChainsOfLocksAndBudgets_EachBracketTheirOwnOptimum(double? gap)
    {
        var (carried, steps) = (0, 0);
        for (var seed = 0; seed < Cases; seed++)
        {
            var test = RandomCase.Draw(seed);
            var random = new Random(seed);
            var result = Solve(FromFile(test, "same"), new RunOptions { Gap = gap });
            Dictionary<string, ParcelStatus> locks = [];
            for (var step = 0; step < 3; step++)
            {
                // A lock that is lifted, or a larger budget, allows plans that the earlier bound never saw.
                var id = test.Landscape.Parcels[random.Next(test.Landscape.Parcels.Count)].Id;
                if (random.Next(3) == 0)
                {
                    locks.Clear();
                }

                locks[id] = random.Next(3) == 0 ? ParcelStatus.Required : ParcelStatus.Excluded;
                double[] shares = [1, 1, 1, 0.75, 1.5];
                var changed = Locked(test, locks) with { Budget = test.Budget * shares[random.Next(shares.Length)] };
                if (!changed.Plans().Any())
                {
                    break;
                }

                var options = new RunOptions
                {
                    Gap = gap,
                    From = Keep(result),
                    Require = [.. locks.Keys.Where(key => locks[key] == ParcelStatus.Required)],
                    Exclude = [.. locks.Keys.Where(key => locks[key] == ParcelStatus.Excluded)],
                };
                result = Solve(FromFile(test with { Budget = changed.Budget }, "same"), options);

                AssertSound(changed, result, optimal: gap == 0, $"seed {seed}, step {step}");
                carried += HasCarried(result) ? 1 : 0;
                steps++;
            }
        }

        Assert.InRange(carried, steps / 20, steps * 3 / 4);
    }

    [Theory]
    [InlineData("one", "other")]
    [InlineData(null, null)]
    public void AnotherLandscapesResult_LendsNoBound(string? digest, string? otherDigest)
    {
        for (var seed = 0; seed < Cases / 4; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 3);
            var other = Solve(FromFile(RandomCase.Draw(seed + 1000, samples: 3), otherDigest), new RunOptions());
            var earlier = other with { Budget = test.Budget, Horizon = test.Horizon };

            AssertSound(
                test,
                Solve(FromFile(test, digest), new RunOptions { From = Keep(earlier) }),
                optimal: false,
                $"{seed}"
            );
        }
    }

    [Fact]
    public void AGreedyPlan_ThatWinsTheVeryFirstRace_IsTaken()
    {
        // Planning again brings the greedy plan along, so there is a race before any round has been logged.
        var instance = new ConservationInstance(ScenarioReader.ReadFile(Example))
        {
            Capacity = Capacity.Default with { Lots = 0 },
        };
        var options = new RunOptions
        {
            Samples = 3,
            Horizon = 10,
            Gap = 0,
            MaxIterations = 1,
            NoClose = true,
            ValidationSamples = 0,
        };
        var run = new ConservationRun(
            instance,
            ConservationConfig.From(instance.Scenario, options),
            new(new Storage.MemoryStore(), default, TimeProvider.System, new(0), ""),
            instance.Scenario.Landscape
        );
        var greedy = Baseline.Plan(run.ProblemOf(0), Stop);
        var loop = new ConsensusStage(run).LoopOf(0);
        var state = loop.Begin(greedy: greedy);
        var worker = new ConsensusWorker(run.ProblemOf(0), Routes.ConsensusSettingsOf(run));

        state = loop.Gather(state, [.. state.Tasks.Select((_, part) => worker.Work(state, part, Stop))], null);

        Assert.Equal(greedy.Lots, state.Best);
    }

    [Fact]
    [Trait("Length", "Longest")]
    public void ACarriedTrueGap_IsWithinItsLimit()
    {
        var (carried, covered) = (0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var world = new SmallWorld(seed, patches: 6, parcels: 6);
            var budget = Math.Floor(0.45 * world.Landscape.CostOfEverything);
            var instance = new ConservationInstance(
                new Scenario
                {
                    Name = "small",
                    Landscape = world.Landscape,
                    Species = [new("", world.Landscape, world.Model)],
                    Horizon = 4,
                    Budget = new Budget(budget, false),
                    AutoSamples = true,
                    Inputs = Inputs("same"),
                    Samples = 20,
                }
            );
            var options = new RunOptions
            {
                Seed = seed,
                TrueGap = 0.03,
                ValidationSamples = 200,
            };
            var first = Solve(instance, options);
            if (first.Plan is not [.., var id])
            {
                continue;
            }

            // Half of the earlier runs are as if their time had run out after five training samples.
            var sampler = new CascadeSampler(
                world.Landscape,
                instance.Source.Numbered(seed, SamplePurpose.Training),
                4
            );
            var training = new RandomCase(
                world.Landscape,
                [.. Enumerable.Range(0, 20).Select(sampler.Draw)],
                4,
                budget,
                null
            );
            if (seed % 2 == 0)
            {
                var few = training with { Cascades = training.Cascades[..5] };
                first = first with
                {
                    Samples = 5,
                    Value = few.ValueOf([.. first.Plan.Select(one => one[1] - '0')]),
                    Bound = few.Optimum(),
                };
            }

            // So wide a gap lets the bound be carried even where the lock costs much.
            var second = Solve(instance, options with { TrueGap = 0.6, Exclude = [id], From = Keep(first) });
            var test = Locked(training, new() { [id] = ParcelStatus.Excluded });
            var best = test.Plans().Max(plan => world.Exact(plan, 4).Value);
            var gap = best - world.Exact([.. second.Plan.Select(one => one[1] - '0')], 4).Value;
            AssertSound(test, second, optimal: false, $"seed {seed}");
            if (HasCarried(second))
            {
                Assert.Equal(0.949, second.TrueGap!.Confidence);
                carried++;
                covered += gap <= second.TrueGap.Limit + 1e-9 ? 1 : 0;
            }
        }

        Assert.InRange(carried, 130, 200);
        Assert.InRange(covered, 0.93 * carried, carried);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Alternatives_KeepToTheBudget_AndScoreAsTheySay()
    {
        var result = new Planner().Plan(Example, Quick with { Gap = 0.05, Alternatives = 2 }, Stop);

        var scenario = ScenarioReader.ReadFile(Example) with { Horizon = Quick.Horizon!.Value };
        PlanFile Read(IEnumerable<string> ids) =>
            PlanFile.Read(
                "plan.csv",
                System.Text.Encoding.UTF8.GetBytes($"id\n{string.Join('\n', ids)}"),
                scenario.Landscape
            );
        Assert.Equal(2, result.Alternatives!.Count);
        Assert.NotEqual(result.Alternatives[0].Without, result.Alternatives[1].Without);
        Assert.All(result.Alternatives, other =>
        {
            var scores = Scoring.Evaluate(
                new(scenario),
                [Read(other.Plan), Read(result.Plan)],
                other.Difference.Samples,
                null,
                2
            );
            Assert.InRange(other.Cost, 0, result.Budget!.Value);
            Assert.NotEmpty(other.Without);
            Assert.Equal(result.Plan.Except(other.Plan), other.Without);
            Assert.Equal(scores.Difference!.Mean, other.Difference.Mean, 9);
            Assert.InRange(scores.Plans[0].Validation.Mean / scores.Plans[1].Validation.Mean, 0.9, 1.1);
        });
    }

    [Theory]
    [InlineData("p1, p2", "p2", "both required and excluded")]
    [InlineData("p1", "q77", "no parcel \"q77\"")]
    public void BadLocks_AreRefusedByName(string required, string excluded, string cause)
    {
        var options = new RunOptions { Require = [required], Exclude = [excluded] };

        var refusal = Assert.Throws<InputException>(() => Ask(RandomCase.Draw(1)).Check(options));

        Assert.Contains(cause, Assert.Single(refusal.Problems).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void AnIdWithACommaInIt_IsFoundInAList()
    {
        var landscape = new Landscape([], [new("Low", 1), new("Low, east", 1), new("Mill", 1)]);

        var locks = ParcelLocks.Of(new RunOptions { Exclude = ["Mill,Low, east"] }, landscape);

        Assert.Equal(["Mill", "Low, east"], locks.Excluded);
    }

    private static InputFile[] Inputs(string? digest) => digest is null ? [] : [new("scenario.json", 1, digest)];

    private static ConservationInstance FromFile(RandomCase test, string? digest) =>
        new(Ask(test).Scenario with { Inputs = Inputs(digest) });

    private static bool HasCarried(RunResult result) =>
        result.Notes.Any(note => note.Contains(Carried, StringComparison.Ordinal));

    private static RandomCase Locked(RandomCase test, Dictionary<string, ParcelStatus> locks) =>
        test with
        {
            Landscape = test.Landscape with
            {
                Parcels =
                [
                    .. test.Landscape.Parcels.Select(one =>
                        one with
                        {
                            Status = locks.GetValueOrDefault(one.Id, one.Status),
                        }
                    ),
                ],
            },
        };

    private string Keep(RunResult result)
    {
        File.WriteAllBytes(folder.PathTo("result.json"), ResultJson.Write(result));
        return folder.Path;
    }
}

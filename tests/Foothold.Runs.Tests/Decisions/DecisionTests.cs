using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Runs.Tests.Decisions;

public sealed class DecisionTests
{
    private static readonly int Cases = Seeds.Cases(300);
    private static readonly RunOptions Exactly = new() { Gap = 0, ValidationSamples = 0 };

    /// <param name="features">None for random mixtures.</param>
    [Theory]
    [InlineData(Features.Losses)]
    [InlineData(Features.Species)]
    [InlineData(Features.Habitat)]
    [InlineData(Features.Dates)]
    [InlineData(Features.Releases)]
    [InlineData(Features.Risk)]
    [InlineData(Features.WorstSpecies)]
    [InlineData(Features.LeastCost)]
    [InlineData(Features.Risk | Features.WorstSpecies | Features.Species)]
    [InlineData(Features.Risk | Features.LeastCost | Features.Species)]
    [InlineData(Features.None)]
    public void WithNoGap_ValueAndBoundAreTheOptimum(Features features) =>
        Parallel.For(0, Cases, seed => AssertSound(Case(seed, features), Exactly, isOptimal: true));

    [Fact]
    public void ByConsensus_OrWithoutBranching_TheBoundHolds() =>
        Parallel.For(0, Cases, seed =>
            AssertSound(
                Case(seed, Features.None),
                Exactly with
                {
                    NoClose = true,
                    MaxIterations = 3,
                },
                isOptimal: false,
                Capacity.Default with
                {
                    Lots = 0,
                }
            )
        );

    [Fact]
    public void PlanningAgain_WithoutAParcelOfThePlan_GivesTheNewOptimum()
    {
        using var folder = new TempFolder();
        var replanned = 0;
        Parallel.For(0, Cases, seed =>
        {
            var scenario = Case(seed, Features.None) with { Inputs = [new("scenario.json", 1, "same")] };
            if (Attempt(scenario, Exactly).Result is not { Plan: [.., var id] } first)
            {
                return;
            }

            var earlier = folder.PathTo($"{seed}.json");
            File.WriteAllBytes(earlier, ResultJson.Write(first));
            var narrowed = scenario.WithStatuses(parcel => parcel.Id == id ? ParcelStatus.Excluded : parcel.Status);
            AssertSound(narrowed, Attempt(scenario, Exactly with { Exclude = [id], From = earlier }), isOptimal: true);
            Interlocked.Increment(ref replanned);
        });

        Assert.InRange(replanned, Cases / 3, Cases);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("flat")]
    [InlineData("paper")]
    public void Scip_AgreesOnMixturesOfTheExpectedValue(string method)
    {
        foreach (var seed in Enumerable.Range(0, 40))
        {
            AssertSound(
                new DecisionCase(seed, (Features)(seed % 32)).Build(),
                Exactly with
                {
                    Method = method,
                    MaxIterations = 2,
                },
                isOptimal: method == "flat"
            );
        }
    }

    [Fact]
    public void NumberedAndFreshFutures_FollowTheChancesOfTheManual() => Parallel.For(0, Cases / 5, seed =>
        {
            const int Futures = 3000;
            var scenario = new DecisionCase(seed, (Features)(seed % 32)).Build();
            var (plain, config) = (new PlainSimulator(scenario), ConservationConfig.From(scenario, new()));
            var (instance, market) = (new ConservationInstance(scenario), config.Spending.MarketOf(0));
            var lots = market.Fill(market.Everything.Reverse());
            var offers = market
                .ParcelsOf(lots)
                .Select(parcel => config.Spending.Offers[parcel])
                .ToLookup(offer => offer.IsRelease);
            var plan = new PlainPlan(
                offers[false].ToDictionary(offer => offer.Place, offer => offer.Year),
                [.. offers[true].Select(offer => offer.Place)]
            );
            var problem = new Problem(market, instance.Futures(scenario, default), scenario.Objective);

            var truth = Moments.Of(Drawn(plain, seed, Futures).Select(future => plain.Score(plan, [future])));
            FutureSeries[] both =
            [
                problem.Futures.Once(SamplePurpose.Validation, new(0, Futures)),
                instance.Source.Fresh((ulong)seed),
            ];

            Assert.All(
                both.Select(futures => problem.Judge([lots], futures, Futures, new Effort(Stop)).Scores[0].Worst),
                engine =>
                    Assert.True(
                        Math.Abs(engine.Mean - truth.Mean) <= (3 * (engine.StandardError + truth.StandardError)) + 1e-9,
                        $"{scenario.Name}: {engine} {truth}"
                    )
            );
        });

    [Fact]
    public void WithAutomaticSamples_TheTrueGap_TheCostBound_AndARefusalHold()
    {
        var seeds = Seeds.Count(14, 200);

        var misses = Enumerable.Range(0, seeds).AsParallel().Select(MissOf).OfType<string>().ToList();

        Assert.True(misses.Count <= Seeds.MostMisses(seeds), string.Join('\n', misses));
    }

    // The plain simulator's own error counts against the run: no slack is added to its limits.
    private static string? MissOf(int seed)
    {
        var scenario = Case(seed, Features.None) with { AutoSamples = true };
        var plain = new PlainSimulator(scenario);
        var (result, refusal) = Attempt(
            scenario,
            new RunOptions
            {
                TrueGap = 0.05,
                MaxIterations = 4,
                ValidationSamples = 200,
            }
        );

        // A few futures pick the plans that are worth many.
        var (few, many) = (Drawn(plain, seed, 40), Drawn(plain, seed + 1000, 4000));
        var rivals = plain
            .AllowedPlans()
            .Where(plan => !(plain.Cost(plan) >= result?.CostBound - 1e-9))
            .OrderByDescending(plan => plain.Score(plan, few))
            .Take(4);
        var best = rivals.Select(plan => plain.Score(plan, many)).DefaultIfEmpty().Max();
        if (result is null)
        {
            return CallsOutOfReach(refusal!) && best >= 1
                ? $"{scenario.Name}: refused, though {best} can be had"
                : null;
        }

        var score = plain.Score(plain.PlanOf(result), many);
        var holds = result.CostBound is null ? best - score <= result.TrueGap!.Limit + 1e-9 : score >= 1 && best < 1;
        return holds ? null : $"{scenario.Name}: {score} against {best}, {result.TrueGap}";
    }

    private static Scenario Case(int seed, Features features) =>
        new DecisionCase(seed, features == Features.None ? DecisionCase.Mixture(seed) : features).Build();

    private static List<PlainFuture> Drawn(PlainSimulator plain, int seed, int count)
    {
        var random = new SplitMix((ulong)seed + 77);
        return [.. Enumerable.Range(0, count).Select(_ => plain.Draw(() => random.NextDouble()))];
    }

    private static (RunResult? Result, InputException? Refusal) Attempt(
        Scenario scenario,
        RunOptions options,
        Capacity? capacity = null
    )
    {
        try
        {
            return (
                Solve(new ConservationInstance(scenario) { Capacity = capacity ?? Capacity.Default }, options),
                null
            );
        }
        catch (InputException refusal)
            when (scenario.Goal.Kind == ObjectiveKind.LeastCost && refusal.Problems[0].Place == "target")
        {
            return (null, refusal);
        }
    }

    // The engine's luck, and nothing else of it.
    private static List<PlainFuture> Training(Scenario scenario)
    {
        var instance = new ConservationInstance(scenario);
        var own = scenario
            .Species.Select((_, species) => instance.Source.Own(species, scenario.Seed, SamplePurpose.Training))
            .ToList();
        var expanded = instance.Source.Numbered(scenario.Seed, SamplePurpose.Training) as ExpandedFutures;
        var targets = new int[scenario.Landscape.Patches.Count + 1];
        return
        [
            .. Enumerable
                .Range(0, scenario.Samples)
                .Select(sample => new PlainFuture(expanded?.LossYears(sample) ?? [], (species, year, from) =>
                    targets[..own[species].Spread(sample, year, from, targets)]
                )),
        ];
    }

    private static void AssertSound(Scenario scenario, RunOptions options, bool isOptimal, Capacity? capacity = null) =>
        AssertSound(scenario, Attempt(scenario, options, capacity), isOptimal);

    private static void AssertSound(
        Scenario scenario,
        (RunResult? Result, InputException? Refusal) attempt,
        bool isOptimal
    )
    {
        var (result, refusal) = attempt;
        const double Slack = 1e-7;
        var (plain, futures) = (new PlainSimulator(scenario), Training(scenario));
        var scored = plain
            .AllowedPlans()
            .Select(plan => (Score: plain.Score(plan, futures), Cost: plain.Cost(plan)))
            .ToList();
        var leastCost = scored.Where(plan => plan.Score >= 1 - 1e-9).Min(plan => (double?)plan.Cost);
        if (result is null)
        {
            var mayGiveUp = !isOptimal && !CallsOutOfReach(refusal!);
            Assert.True(leastCost is null || mayGiveUp, $"{scenario.Name}: refused, though {leastCost} is enough");
            return;
        }

        var found = plain.PlanOf(result);
        var (score, optimum) = (plain.Score(found, futures), scored.Max(plan => plan.Score));
        var says =
            $"{scenario.Name}: score {score}, value {result.Value}, optimum {optimum}, bound {result.Bound}; cost {result.Cost}, least {leastCost}, bound {result.CostBound}; {result.StopReason}";
        Assert.True(plain.Allows(found) && plain.Cost(found) == result.Cost, says);
        Assert.All(plain.MeansOf(found, futures).Zip(result.Species!), pair =>
            Assert.Equal(pair.First, pair.Second.Value, 9)
        );
        var (low, truth, high) = result.CostBound is { } bound
            ? (bound, leastCost!.Value, result.Cost!.Value)
            : (result.Value, optimum, result.Bound);
        Assert.True(result.CostBound is null ? Math.Abs(score - result.Value) <= Slack : score >= 1 - Slack, says);
        Assert.True(low <= truth + 1e-12 + (1e-12 * truth) && truth <= high + 1e-12 + (1e-12 * truth), says);
        Assert.True(!isOptimal || (high - low <= Slack && result.StopReason == "gap"), says);
    }
}

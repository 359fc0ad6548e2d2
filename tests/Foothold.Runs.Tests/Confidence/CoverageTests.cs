using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Runs.Tests.Confidence;

/// <summary>Holds the limits that runs state, with their stopping rules, to exact optima.</summary>
public sealed class CoverageTests(ITestOutputHelper output)
{
    private const double Rounding = 1e-9;

    private static readonly RunOptions Options = new()
    {
        TrueGap = 0.05,
        MaxIterations = 6,
        ValidationSamples = 200,
    };

    public static MatrixTheoryData<WorldKind, Aim> Cases => new(Enum.GetValues<WorldKind>(), Enum.GetValues<Aim>());

    public static TheoryData<Aim> Aims => [.. Enum.GetValues<Aim>()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheStatedLimit_HoldsAgainstTheExactChain(WorldKind kind, Aim aim) =>
        AssertCovered($"{kind} {aim}", Seeds.Count(2, 200), seed => Judge(new ExactWorld(seed, kind, aim)));

    [Fact]
    public void OnALargeMap_TheLimitAllowsForABlockThatIsRarelyReached() =>
        AssertCovered("block", Seeds.Count(2, 200), seed =>
        {
            // Patch 0 is home. In year 1 it always reaches patch 1, and rarely patch 2. Each leads on to a block.
            const int Block = 300;
            const int Bought = 200;
            var random = new Random(seed);
            var rarity = Math.Pow(10, -2 - (2 * random.NextDouble()));
            var advantage = 1.3 + random.NextDouble();
            var isEquallyWeighted = seed % 2 == 0;
            var near = Enumerable
                .Range(0, Block)
                .Select(_ => (isEquallyWeighted ? rarity / advantage : 0.5) * (0.8 + (0.4 * random.NextDouble())))
                .ToList();
            var farWeight = isEquallyWeighted ? 1 : 0.5 * advantage / rarity;
            double[] weights = [0, 0, 0, .. near.Select(_ => 1.0), .. near.Select(_ => farWeight)];
            double[] truths = [0, 0, 0, .. near, .. near.Select(_ => rarity * farWeight)];
            LinkChance[] links =
            [
                new(0, 1, 1),
                new(0, 2, rarity),
                .. near.Select((chance, i) => new LinkChance(1, 3 + i, chance)),
                .. near.Select((_, i) => new LinkChance(2, 3 + Block + i, 1)),
            ];
            var landscape = new Landscape(
                [.. weights.Select((weight, i) => new Patch($"{i}", default, 0, weight, i == 0, [i]))],
                [
                    .. weights.Select(
                        (_, i) => new Parcel($"{i}", 1, i < 3 ? ParcelStatus.Conserved : ParcelStatus.Available)
                    ),
                ]
            );
            var scenario = new Scenario
            {
                Name = "block",
                Landscape = landscape,
                Species = [new("", landscape, new LinksModel(links, new double[weights.Length]))],
                Horizon = 2,
                Budget = new Budget(Bought, false),
                AutoSamples = true,
                Samples = 20,
                Seed = seed,
            };

            var result = Solve(new ConservationInstance(scenario), Options with { MaxIterations = 4 });

            var gap = truths.OrderDescending().Take(Bought).Sum() - result.Plan.Sum(id => truths[int.Parse(id, null)]);
            return new Verdict(
                gap <= result.TrueGap!.Limit + Rounding,
                result.TrueGap.Share,
                $"gap {gap}, {result.TrueGap}"
            );
        });

    [Theory]
    [MemberData(nameof(Aims))]
    public void WithReplicates_TheLimitAllowsForARarePrize(Aim aim) =>
        AssertCovered($"replicates {aim}", Seeds.Count(2, 200), seed =>
        {
            var world = new ExactWorld(seed, seed % 3 == 0 ? WorldKind.RarePrize : WorldKind.Ordinary, aim);
            var options = new RunOptions
            {
                Samples = 20,
                Replicates = 2 + (seed / 2 % 3),
                ValidationSamples = 200,
            };
            if (UnlessRefused(() => Solve(new ConservationInstance(world.Scenario), options)) is not { } result)
            {
                return new Verdict(true, null, "no plan meets the targets on these samples");
            }

            var (own, best) =
                aim == Aim.LeastCost
                    ? (
                        result.Cost!.Value,
                        world.Plans.Values.Where(plan => plan.Score >= 1).Min(plan => (double?)plan.Cost)
                    )
                    : (world.ScoreOf(result.Plan), world.Plans.Values.Max(plan => plan.Score));
            var gap = aim == Aim.LeastCost ? own - best : best - own;
            var limit = result.Replicates!.GapLimit;
            return new Verdict(!(gap > limit + Rounding), limit / (limit + own), $"gap {gap}, limit {limit}");
        });

    [Theory]
    [MemberData(nameof(Aims))]
    public void PlanningAgain_WithoutAParcelOfThePlan_HasALimitThatHolds(Aim aim) =>
        AssertCovered($"planning again {aim}", Seeds.Count(2, 200), seed =>
        {
            var world = new ExactWorld(seed, (WorldKind)(seed % 3), aim);
            var instance = new ConservationInstance(world.Scenario with { Inputs = [new("scenario.json", 1, "00")] });
            using var folder = new TempFolder();
            var first = UnlessRefused(() =>
                new Runs.Pipeline.LocalRunner(instance, Options) { Threads = 1 }.Run(folder.Path, Stop)
            );
            if (first is null)
            {
                return new Verdict(true, null, "no plan was shown to meet the targets");
            }

            // So wide a gap is asked for that the earlier bound is kept wherever it can be.
            string[] refused = [.. first.Plan.Take(1)];
            return Judge(
                world,
                () => Solve(instance, Options with { From = folder.Path, Exclude = refused, TrueGap = 0.9 }),
                refused
            );
        });

    private static RunResult? UnlessRefused(Func<RunResult> run)
    {
        try
        {
            return run();
        }
        catch (InputException refusal) when (refusal.Problems[0].Place == "target")
        {
            return null;
        }
    }

    private static Verdict Judge(ExactWorld world, Func<RunResult>? run = null, string[]? excluded = null)
    {
        var plans = world
            .Plans.Where(plan => !plan.Key.Split(' ').Intersect(excluded ?? []).Any())
            .Select(plan => plan.Value)
            .ToList();
        var best = plans.Max(plan => plan.Score);
        RunResult result;
        try
        {
            result = run?.Invoke() ?? Solve(new ConservationInstance(world.Scenario), Options);
        }
        catch (InputException refusal) when (refusal.Problems[0].Place == "target")
        {
            return new Verdict(!CallsOutOfReach(refusal) || best < 1, null, $"{best} can be had: {refusal.Message}");
        }

        var score = world.ScoreOf(result.Plan);
        var leastCost = plans.Where(plan => plan.Score >= 1).Min(plan => (double?)plan.Cost);
        var holds = result.CostBound is { } bound
            ? score >= 1 - Rounding && bound <= leastCost + Rounding
            : best - score <= result.TrueGap!.Limit + Rounding;
        return new Verdict(
            holds,
            result.TrueGap!.Share,
            $"{score} of {best}, {result.TrueGap}, least cost {leastCost}"
        );
    }

    private void AssertCovered(string name, int seeds, Func<int, Verdict> judge)
    {
        var verdicts = Enumerable.Range(0, seeds).AsParallel().AsOrdered().Select(judge).ToList();
        var misses = verdicts
            .Index()
            .Where(one => !one.Item.Holds)
            .Select(one => $"seed {one.Index}: {one.Item.Details}")
            .ToList();
        var shares = verdicts.Select(verdict => verdict.Share).OfType<double>().Order().ToList();
        output.WriteLine(
            $"{name}: held in {seeds - misses.Count} of {seeds}; median gap {shares.ElementAtOrDefault(shares.Count / 2):P1} of {shares.Count} stated"
        );

        Assert.True(misses.Count <= Seeds.MostMisses(seeds), string.Join('\n', misses));

        // A limit as wide as the map would hold too.
        Assert.True(!name.StartsWith("Ordinary", StringComparison.Ordinal) || shares[shares.Count / 2] <= 0.5, name);
    }

    private sealed record Verdict(bool Holds, double? Share, string Details);
}

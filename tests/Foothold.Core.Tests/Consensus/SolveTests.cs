using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;
using Foothold.Core.Mip;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;

namespace Foothold.Core.Tests.Consensus;

/// <summary>
/// The loop and its tasks against brute force, in markets where neither buying nor dropping is always allowed.
/// </summary>
public sealed class SolveTests
{
    private static readonly int Cases = Seeds.Cases(60);

    public static TheoryData<string> Aims => ["mean", "risk", "leastCost", "leastCost with a risk"];

    [Theory]
    [MemberData(nameof(Aims))]
    public void WithBranching_ItEndsAtTheOptimum(string aim) => Parallel.For(0, Cases, seed =>
        {
            var (problem, plans) = Case(seed, aim);

            var state = Solve(problem, new(0) { MayBranch = true, MaxIterations = 200 });

            Assert.True(IsOptimal(problem, plans, state) && state.StopReason == StopReasons.Gap, $"seed {seed}");
        });

    [Theory]
    [MemberData(nameof(Aims))]
    public void WithoutBranching_TheBoundHolds_AndTheSearchesMostlyFindTheOptimum(string aim)
    {
        var optimal = Enumerable
            .Range(0, Cases)
            .AsParallel()
            .Count(seed =>
            {
                var (problem, plans) = Case(seed, aim);
                return IsOptimal(problem, plans, Solve(problem, new(0) { MaxIterations = 4 }));
            });

        Assert.InRange(optimal, 0.8 * Cases, Cases);
    }

    [Theory]
    [InlineData("greedy", 0.55)]
    [InlineData("ascent", 0.45)]
    [InlineData("quick", 0.55)]
    [InlineData("corridors", 0.7)]
    [InlineData("repair", 0.4)]
    [InlineData("local", 0.7)]
    [InlineData("relaxation", 0.5)]
    public void EachHeuristicAlone_KeepsTheConditions_AndOftenFindsTheOptimum(string heuristic, double share)
    {
        // Only cases in which the plan that meets the conditions, and no more, falls short.
        var cases = Enumerable
            .Range(0, 400)
            .Select(seed => Case(seed, "mean"))
            .Where(one =>
                one.Plans[Key(one.Problem.Market.Fallback)].Score < 0.99 * one.Plans.Values.Max(plan => plan.Score)
            );

        var found = cases
            .Take(Seeds.Count(20, 100))
            .AsParallel()
            .Select(one => one.Plans[Key(Run(heuristic, one.Problem))].Score / one.Plans.Values.Max(plan => plan.Score))
            .ToList();

        Assert.InRange(found.Count(ratio => ratio > 1 - 1e-9), share * found.Count, found.Count);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Scip_KeepsTheConditions_AndFindsTheOptimum()
    {
        for (var seed = 0; seed < Seeds.Count(10, 100); seed++)
        {
            var (problem, plans) = Case(seed, "mean");

            var solution = new FlowSolver(
                problem.Market,
                [.. Circuits(problem).Select(circuit => circuit.Graph)],
                Deadline.None
            ).Solve(0, CancellationToken.None);

            Assert.Equal(plans.Values.Max(plan => plan.Score), plans[Key(solution.Plan)].Score, 1e-6);
        }
    }

    private static int[] Run(string heuristic, Problem problem)
    {
        var effort = new Effort(default);
        var futures = problem.Futures.ForSearch(1, default);
        var even = RelaxedPoint.Even(problem.Market);
        switch (heuristic)
        {
            case "local":
                var search = new LocalSearch(new SampleObjective(Circuits(problem), problem.Market), effort);
                return search.Trim(search.Climb(search.Repair(problem.Market.Everything, []))).Lots;
            case "corridors":
                return new CorridorRebuilding(
                    problem,
                    [.. problem.Futures.Training.Numbers().Select(_ => futures.Next())],
                    1,
                    effort
                ).Improve([], 300_000);
            case "relaxation":
                return problem.Market.Round(
                    new CutAscent(problem, even, null, effort)
                        .Run(futures, 100 * problem.Futures.Samples, false)!
                        .Point.Shares()
                );
            default:
                return heuristic switch
                {
                    "greedy" => Baseline.Plan(problem, default).Lots,
                    "ascent" => new PurchaseAscent(problem, 1, effort).Run(even.Shares(), 1, futures, 400),
                    "quick" => QuickPlan.Find(problem, [], default),
                    _ => PlanRepair.Run(problem, problem.Market.Everything, default),
                };
        }
    }

    private static Circuit[] Circuits(Problem problem) =>
        SampleTree.Draw(problem, SamplePurpose.Training, problem.Futures.Training, new Effort(default))[0];

    private static ConsensusState Solve(Problem problem, ConsensusSettings settings)
    {
        var loop = new ConsensusLoop(problem, settings, () => 0);
        var worker = new ConsensusWorker(problem, settings);
        var state = loop.Begin();
        while (state.StopReason is null)
        {
            state = loop.Gather(state, [.. state.Tasks.Select((_, part) => worker.Work(state, part, default))], null);
        }

        return state;
    }

    // It also holds the plan and the bounds to the truth. A plan that breaks a condition is not among the keys.
    private static bool IsOptimal(
        Problem problem,
        Dictionary<string, (double Score, double Cost)> plans,
        ConsensusState state
    )
    {
        var (score, cost) = plans[Key(state.Best)];
        var highest = plans.Values.Max(plan => plan.Score);
        var slack = 1e-9 * (1 + highest);
        Assert.Equal(score, state.Evidence.Floor, slack);
        Assert.InRange(highest, 0, state.Evidence.Ceiling + slack);
        if (!problem.Objective.SeeksLeastCost)
        {
            return score >= highest - slack;
        }

        var least = plans.Values.Where(plan => plan.Score >= Objective.Met).Min(plan => (double?)plan.Cost);
        Assert.InRange(state.CostBound, 0, least ?? double.MaxValue);
        return least is null || (score >= Objective.Met && cost <= least * (1 + 1e-8));
    }

    private static string Key(int[] plan) => string.Join(' ', plan);

    // Some parcels are choices of the one before, of which none protects what another does.
    private static (Problem Problem, Dictionary<string, (double Score, double Cost)> Plans) Case(int seed, string aim)
    {
        var random = new Random(seed);
        var test = RandomCase.Draw(seed, samples: 2 + (seed % 2));
        var parcels = test.Landscape.Parcels;
        var first = test.Landscape.ParcelsThatAre(ParcelStatus.Available).FirstOrDefault();
        Parcel[] grouped =
        [
            .. parcels.Select(
                (parcel, place) => parcel with { IsFurtherChoice = place > first && random.Next(4) == 0 }
            ),
        ];
        test = test with { Landscape = test.Landscape with { Parcels = grouped } };
        var market = RandomMarket.WithConditions(test.Market, random);

        // Half of an even number of samples, so that the worst half is plain to see.
        test = test with { Cascades = [.. test.Cascades, .. test.Cascades] };
        var counted = aim.EndsWith("risk", StringComparison.Ordinal) ? test.Cascades.Length / 2 : test.Cascades.Length;
        double ValueOf(int[] plan) =>
            test
                .Cascades.Select(cascade => test.Replay(cascade, market.ParcelsOf(plan)))
                .Order()
                .Take(counted)
                .Average();
        var values = RandomMarket
            .Subsets(market)
            .Where(plan => RandomMarket.Keeps(market, plan))
            .ToDictionary(plan => plan, ValueOf);
        var seeksLeastCost = aim.StartsWith("leastCost", StringComparison.Ordinal);
        var weight = seeksLeastCost ? 1 / Math.Max(1e-3, (0.5 + (0.6 * random.NextDouble())) * values.Values.Max()) : 1;
        var objective = new Objective(counted < test.Cascades.Length ? new TailMean(0.5) : new Mean(), [weight])
        {
            IsBySpecies = seeksLeastCost,
            SeeksLeastCost = seeksLeastCost,
        };
        return (
            test.ProblemIn(market, objective),
            values.ToDictionary(one => Key(one.Key), one => (weight * one.Value, market.FullCostOf(one.Key)))
        );
    }
}

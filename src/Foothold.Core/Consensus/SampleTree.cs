using Foothold.Core.Cascades;
using Foothold.Core.Cuts;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Search;

namespace Foothold.Core.Consensus;

/// <summary>Branch-and-cut on some samples, which sees past the relaxation's part-bought parcels.</summary>
/// <remarks>
/// Plans are judged by the objective itself. The relaxation takes the least of the measures, each a weighted sum over
/// the samples. Any of the statistic's weights give a bound. Inside the tree a score is multiplied by the samples.
/// </remarks>
/// <param name="circuits">By measure and sample.</param>
internal sealed class SampleTree(Problem problem, Circuit[][] circuits, Effort effort)
{
    // Limits on a replicate's work: for each step of the circuits, and in all.
    private const long BranchingWork = 10_000;
    private const long MostWork = 20 * Effort.Second;

    // What drawing and reducing cost, for each node of a cascade.
    private const long SamplingWork = 300;
    private const int Kicks = 10;
    private const int Looks = 50;

    private readonly Market market = problem.Market;
    private readonly IStatistic statistic = problem.Objective.Statistic;
    private readonly int samples = circuits[0].Length;
    private readonly double met = problem.Objective.SeeksLeastCost
        ? Objective.Met * circuits[0].Length
        : double.PositiveInfinity;

    // By measure: one for all samples if their mean counts, and else one for each.
    private PlanEvaluator[][] Evaluators =>
        field ??= Array.ConvertAll(circuits, all =>
            all.Chunk(statistic is Mean ? samples : 1)
                .Select(some => new PlanEvaluator(some, market.Lots, effort))
                .ToArray()
        );

    /// <returns>By measure and sample.</returns>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static Circuit[][] Draw(Problem problem, SamplePurpose purpose, SampleRange samples, Effort effort)
    {
        var sampler = problem.Futures.Sampler(purpose);
        var unrollers = Enumerable.Range(0, problem.Objective.Measures).Select(problem.Unroller).ToList();
        var reducer = new CascadeReducer(problem.Market);
        var bySample = samples
            .Numbers()
            .Select(sampler.Draw)
            .Select(cascade => unrollers.ConvertAll(unroller => Reduce(unroller.Unroll(cascade))))
            .ToList();
        return [.. unrollers.Select((_, measure) => bySample.Select(sample => sample[measure]).ToArray())];

        Circuit Reduce(CascadeGraph graph)
        {
            effort.Spend(SamplingWork * graph.Nodes);
            return effort.Stopped
                ? throw new OperationCanceledException()
                : new Circuit(reducer.Reduce(graph), problem.Lots);
        }
    }

    public double[] ScoresOf(int[][] plans) => Array.ConvertAll(Judge([], plans), total => total / samples);

    /// <summary>For a replicate: the best plan that it finds, and a bound on the score.</summary>
    /// <param name="tolerance">The share by which the bound may be left above the optimum.</param>
    public (int[] Plan, double Bound) Solve(int[][] known, double tolerance)
    {
        var objective = ObjectiveWith(statistic is Mean ? [] : WeightsAt(known));
        using var tree = new BranchAndCut(objective, PoolsOf(objective), effort);
        tree.Offer(tree.Search.Repair(tree.Search.BestOf(known).Lots, []).Lots);
        var root = tree.Start(Math.Clamp(tolerance, 5e-4, 3e-3));
        var work = Math.Min(MostWork, BranchingWork * (objective.Size + 1000));
        var bound = Math.Max(Branch(tree, root, tolerance, work).Bound, tree.Best.Score);
        return (tree.Search.Trim(tree.Best).Lots, bound / samples);
    }

    /// <summary>
    /// One slice of the search on fixed samples. For the least cost it looks for any plan that meets the targets.
    /// </summary>
    /// <param name="weights">See <see cref="ObjectiveWeights.Samples"/>.</param>
    /// <param name="open">Null for the root.</param>
    /// <returns>
    /// A better plan than the best, if it saw one, and nodes whose bound holds for every plan in
    /// <paramref name="open"/>.
    /// </returns>
    public (int[]? Plan, Frontier Left) Explore(
        int[] best,
        double[][] weights,
        Frontier? open,
        double gap,
        long work,
        ulong key
    )
    {
        List<int[]> meeting = [];
        var objective = ObjectiveWith(weights);
        using var tree = new BranchAndCut(objective, PoolsOf(objective), effort)
        {
            Threshold = problem.Objective.SeeksLeastCost ? met * (1 - 1e-12) : null,
            Seen = plan => meeting.AddRange(plan.Score >= met ? [plan.Lots] : []),
        };
        var start = tree.Search.Repair(best, []);
        tree.Offer(tree.Search.Climb(start).Lots);
        var root = tree.Start(precision: 1e-3);
        tree.SearchCorridors(Kicks, work / 4, key);
        var left = Branch(tree, open ?? root, gap, work);

        // The cheapest plan that meets the targets stays open, until a lower budget shuts it and all dearer ones out.
        if (meeting.MinBy(market.CostOf) is { } cheapest)
        {
            var node = new OpenNode(Array.ConvertAll(cheapest, Fixing.Buy), tree.Best.Score);
            return (WithoutSpareLots(cheapest), left with { Open = [.. left.Open, node] });
        }

        var isBetter = tree.Best.Score > tree.Search.Score(best).Score + objective.Noise;
        return (
            isBetter ? tree.Search.Trim(tree.Best).Lots : null,
            left with
            {
                Settled = Math.Max(left.Settled, tree.Best.Score),
            }
        );
    }

    private static BlockerPool[] PoolsOf(SampleObjective objective) =>
        [.. objective.Samples.Select(sample => new BlockerPool(sample))];

    // For the least cost, a budget cannot be ruled out once a plan within it meets the targets, so the work ends there.
    private Frontier Branch(BranchAndCut tree, Frontier open, double gap, long work)
    {
        var end = effort.Spent + work;
        var step = problem.Objective.SeeksLeastCost ? work / Looks : work;
        while (open.Open.Count > 0 && tree.Best.Score < met && effort.Before(end))
        {
            open = tree.Explore(open, new Tolerance(gap), step);
        }

        return open;
    }

    // Gives up the dearest lot that the targets can do without, again and again.
    private int[] WithoutSpareLots(int[] plan)
    {
        var scores = Judge(plan, [.. plan.Chunk(1)]);
        var enough = plan.Where((_, place) => scores[place] >= met).Select(lot => plan.Except([lot]).ToArray());
        var cheaper = enough.Where(fewer => market.Allows(fewer)).MinBy(market.CostOf);
        return cheaper is null || effort.Stopped ? plan : WithoutSpareLots(cheaper);
    }

    // By measure and sample: the mean of the weights that give these plans their scores.
    private double[][] WeightsAt(int[][] plans) =>
        Array.ConvertAll(Evaluators, all => Vectors.Mean([.. ValuesNear(all, [], plans).Select(statistic.Weights)]));

    private SampleObjective ObjectiveWith(double[][] weights)
    {
        var counted = circuits
            .SelectMany(
                (all, measure) =>
                    all.Select(
                        (circuit, sample) =>
                            (
                                Circuit: circuit,
                                Measure: measure,
                                Weight: weights is [_, ..] ? weights[measure][sample] : 1
                            )
                    )
            )
            .Where(one => one.Weight > 0)
            .ToList();
        return new SampleObjective(counted.ConvertAll(one => Scaled(one.Circuit, one.Weight)), market)
        {
            Judge = problem.Objective.IsPlain ? null : (plan, changes) => Judge(plan, [.. changes]),
            SumOf = circuits.Length > 1 ? [.. counted.Select(one => one.Measure)] : null,
        };
    }

    private Circuit Scaled(Circuit circuit, double factor) =>
        factor == 1
            ? circuit
            : new(
                circuit.Graph with
                {
                    Weights = Array.ConvertAll(circuit.Graph.Weights, weight => weight * factor),
                },
                market.Lots
            );

    // By change and evaluator.
    private static double[][] ValuesNear(PlanEvaluator[] evaluators, int[] plan, int[][] changes)
    {
        var values = Array.ConvertAll(evaluators, evaluator => evaluator.ValuesNear(plan, changes));
        return [.. changes.Select((_, change) => Array.ConvertAll(values, own => own[change]))];
    }

    private double[] Judge(int[] plan, int[][] changes)
    {
        var byMeasure = Array.ConvertAll(Evaluators, all => ValuesNear(all, plan, changes));
        effort.Spend(20L * Evaluators.Sum(all => all.Length) * changes.Length);
        return [.. changes.Select((_, change) => byMeasure.Min(values => statistic.Terms(values[change]).Sum()))];
    }
}

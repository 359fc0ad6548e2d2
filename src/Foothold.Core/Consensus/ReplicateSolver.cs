using Foothold.Core.Cascades;
using Foothold.Core.Cuts;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;

namespace Foothold.Core.Consensus;

/// <summary>One set of samples, solved. Figures are means over the set.</summary>
/// <param name="Values">Of the plans that were racing.</param>
/// <param name="Work">In units of <see cref="Effort"/>.</param>
internal sealed record ReplicateBound(double Bound, double[] Values, long Work);

/// <summary>
/// Solves a set of new samples by branch-and-cut, which sees past the relaxation's part-bought parcels.
/// </summary>
/// <param name="futures">A series that nothing else uses.</param>
internal sealed class ReplicateSolver(Landscape landscape, Market market, int horizon, IFutures futures)
{
    // Limits on work: for each step of the circuits, and in all.
    private const long BranchingWork = 10_000;
    private const long MostWork = 20 * Effort.Second;

    // What drawing and reducing cost, for each node of a cascade.
    private const long SamplingWork = 300;

    /// <param name="tolerance">The share by which the bound may be left above the set's optimum.</param>
    /// <returns>The set's best plan and its bound; null if it was stopped.</returns>
    public (int[] Plan, ReplicateBound Bound)? Solve(
        int first,
        int count,
        int[][] plans,
        double tolerance,
        Effort effort
    )
    {
        var before = effort.Spent;
        var sampler = new CascadeSampler(landscape, futures, horizon);
        var unroller = new CascadeUnroller(landscape, market, horizon);
        var reducer = new CascadeReducer(market);
        List<Circuit> samples = [];
        while (samples.Count < count && !effort.Stopped)
        {
            var graph = unroller.Unroll(sampler.Draw(first + samples.Count));
            samples.Add(new Circuit(reducer.Reduce(graph), market.Lots));
            effort.Spend(SamplingWork * graph.Nodes);
        }

        if (effort.Stopped)
        {
            return null;
        }

        var objective = new SampleObjective(samples, market);
        using var tree = new BranchAndCut(objective, [.. samples.Select(sample => new BlockerPool(sample))], effort);
        tree.Offer(tree.Search.BestOf(plans).Lots);
        var root = tree.Start(Math.Clamp(tolerance, 5e-4, 3e-3));
        var work = Math.Min(MostWork, BranchingWork * (objective.Size + 1000));
        var bound = Math.Max(tree.Explore(root, new Tolerance(tolerance), work).Bound, tree.Best.Score);
        if (effort.Stopped)
        {
            return null;
        }

        var values = Array.ConvertAll(plans, plan => tree.Search.Score(plan).Score / count);
        return (tree.Search.Trim(tree.Best).Lots, new ReplicateBound(bound / count, values, effort.Spent - before));
    }
}

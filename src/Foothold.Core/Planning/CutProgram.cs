using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>The methods built on search and parcel cuts: <c>dd</c>, <c>exact</c> and <c>greedy</c>.</summary>
internal sealed class CutProgram(IWorkbench bench, Market market, SampleLayout layout, SolveSettings settings, StartingPlans starts)
    : ConservationProgram(bench, market, layout, settings, starts)
{
    private const int Kicks = 30;

    // Limits on work, for each step of the samples' circuits.
    private const long SearchWork = 3_000;
    private const long SubproblemWork = 4_000;
    private const long ExtractionWork = 1_000;

    // Near-best plans that a subproblem reports beside its best. They tell the step how fast a vote would change.
    private const int Runners = 8;

    public override int Openings => Settings.Method == Method.Greedy ? 1 : Starts.NeedsBaseline ? 3 : 2;

    public override ICloser? Closer => FitsOneStep ? new TreeCloser(Bench, Market, Resident, Settings.Gap) : null;

    private double Precision => Math.Clamp(Settings.Gap / 10, 5e-4, 3e-3);

    public override Opening Open(int part, CancellationToken stop) => (Settings.Method, part) switch
    {
        (Method.Greedy, _) or (_, 2) => OpenGreedily(stop),
        (_, 0) => OpenBySearch(stop),
        _ => OpenByRelaxation(stop),
    };

    public override Answer Solve(Subproblem subproblem, CancellationToken stop)
    {
        var (cluster, iteration, samples) = (subproblem.Cluster, subproblem.Iteration, Clusters[subproblem.Cluster]);
        var earlier = Bench.Recall(iteration == 1 ? Workshop.StartCuts : $"iteration{iteration - 1}-{cluster}");
        using var shop = new Workshop(Bench, Market, samples, earlier, subproblem.Multipliers, WholeLots(cluster), stop);
        var tree = shop.Tree;
        shop.Resume();
        tree.Offer(subproblem.Hint?.Indices ?? []);
        var root = tree.Start(Precision);
        var work = Math.Min(30 * Effort.Second, (long)(subproblem.Patience * SubproblemWork * (shop.Problem.Size + 1000)));
        var frontier = tree.Explore(root, new Tolerance(0, subproblem.Accuracy * samples.Length), work);
        shop.KeepCuts($"iteration{iteration}-{cluster}");

        var proposals = tree.Search.Neighbours(tree.Best).Take(Runners).Prepend(tree.Best).Select(shop.ToProposal);
        if (tree.Relaxed is var (dense, score) && score > tree.Best.Score && Point.Of(dense) is var point)
        {
            proposals = proposals.Prepend(new Proposal(point, (score / samples.Length) + point.Dot(subproblem.Multipliers)));
        }

        return new Answer(Math.Max(frontier.Bound, tree.Best.Score) / samples.Length, [.. proposals]);
    }

    public override Extraction Extract(Ballot ballot, CancellationToken stop)
    {
        var settled = Thresholds.Settle(ballot.Votes, Settings.Threshold, Market);
        var undecided = settled.Count(lot => lot is null);
        int[][] plans = [.. ballot.Choices.Select(choice => choice.ToDense(Dimension)).Prepend(ballot.Votes).Select(Market.Round)];
        if (stop.IsCancellationRequested)
        {
            return new Extraction([Point.Ones(plans[0])], undecided);
        }

        using var shop = new Workshop(Bench, Market, Resident, Bench.Recall(Workshop.StartCuts), null, null, stop);
        var tree = shop.Tree;
        shop.Resume();
        tree.Offer(FitsOneStep ? ballot.Best?.Point.Indices ?? [] : []);
        tree.Offer(tree.Search.Climb(tree.Search.BestOf(plans)).Lots);
        int[] fixings = [.. Market.Everything.Where(lot => settled[lot] is not null).Select(lot => (2 * lot) + (settled[lot] == true ? 1 : 0))];
        tree.Explore(Frontier.Root(Dimension, double.MaxValue, fixings), new Tolerance(0), ExtractionWork * (shop.Problem.Size + 1000));
        var reduced = shop.Best().Point;
        if (FitsOneStep)
        {
            return new Extraction([reduced], undecided);
        }

        // The resident samples cannot rank close plans, and a fan-out values 256 for the price of one.
        var near = tree.Search.Neighbours(tree.Search.Score(ballot.Best?.Point.Indices ?? [])).Select(plan => plan.Lots);
        return new Extraction([.. plans.Concat(near).Select(Point.Ones).Prepend(reduced).Distinct().Take(Lanes.Count)], undecided);
    }

    private Opening OpenBySearch(CancellationToken stop)
    {
        var (problem, effort) = (ResidentProblem(), new Effort(stop));
        var local = new LocalSearch(problem, effort);
        var start = Starts.Earlier is { } earlier ? local.Score(earlier) : local.Greedy();
        var work = Math.Min(10 * Effort.Second, SearchWork * problem.Size);
        var best = local.Trim(new CorridorSearch(problem, local, effort, seed: 1).Improve(local.Climb(start), Kicks, work));
        return new Opening([Point.Ones(best.Lots)], double.PositiveInfinity);
    }

    private Opening OpenByRelaxation(CancellationToken stop)
    {
        using var shop = new Workshop(Bench, Market, Resident, Bench.Recall(IWorkbench.Inherited), null, null, stop);
        shop.Tree.Offer(Starts.Earlier ?? []);
        var bound = shop.Tree.Start(Precision).Bound / Samples;
        shop.Tree.SearchCorridors(Kicks, Math.Min(10 * Effort.Second, SearchWork * shop.Problem.Size / 3), seed: 2);
        shop.KeepCuts(Workshop.StartCuts);
        if (!FitsOneStep)
        {
            return new Opening([shop.Best().Point], double.PositiveInfinity);
        }

        // Charged its own slopes, each sample likes the LP's point best, so the first iteration starts from the LP's bound.
        var slopes = Settings.Method == Method.Dd ? shop.Tree.Planes.SlopesBySample() : null;
        return new Opening([shop.Best().Point], bound)
        {
            Multipliers = slopes is null ? null : [.. Clusters.Select(cluster => DualState.Mean([.. cluster.Select(sample => slopes[sample])], [.. cluster.Select(_ => 1.0)]))],
        };
    }
}

using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Markets;
using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>The methods built on search and parcel cuts: <c>dd</c>, <c>exact</c> and <c>greedy</c>.</summary>
internal sealed class CutDecomposition(
    ICascadeStore store,
    Market market,
    SampleLayout layout,
    SolveSettings settings,
    StartingPlans starts
) : ConservationDecomposition(store, market, layout, settings, starts)
{
    private const int Kicks = 30;

    // Limits on work, for each step of the samples' circuits.
    private const long SearchWork = 3_000;
    private const long SubproblemWork = 4_000;
    private const long ExtractionWork = 1_000;

    // Near-best plans that a subproblem reports beside its best. They tell the step how fast a vote would change.
    private const int NextBestPlans = 8;

    public override int StartParts =>
        Settings.Method switch
        {
            Method.Greedy => 1,
            _ when Starts.NeedsBaseline => 3,
            _ => 2,
        };

    public override ICloser? Closer => FitsOneStep ? new TreeCloser(Store, Market, Resident, Settings.Gap) : null;

    private double Precision => Math.Clamp(Settings.Gap / 10, 5e-4, 3e-3);

    public override StartResult Start(int part, CancellationToken stop) =>
        (Settings.Method, part) switch
        {
            (Method.Greedy, _) or (_, 2) => StartGreedily(stop),
            (_, 0) => StartBySearch(stop),
            _ => StartByRelaxation(stop),
        };

    public override Answer Solve(Subproblem subproblem, CancellationToken stop)
    {
        var cluster = subproblem.Cluster;
        var iteration = subproblem.Iteration;
        var samples = Clusters[subproblem.Cluster];
        var earlier = Store.ReadCuts(iteration == 1 ? ClusterSolver.StartCuts : $"iteration{iteration - 1}-{cluster}");
        using var solver = new ClusterSolver(
            Store,
            Market,
            samples,
            earlier,
            subproblem.Multipliers,
            WholeLots(cluster),
            stop
        );
        var tree = solver.Tree;
        solver.Resume();
        tree.Offer(subproblem.Hint?.Indices ?? []);
        var root = tree.Start(Precision);
        var work = Math.Min(
            30 * Effort.Second,
            (long)(subproblem.Patience * SubproblemWork * (solver.Objective.Size + 1000))
        );
        var frontier = tree.Explore(root, new Tolerance(0, subproblem.Accuracy * samples.Length), work);
        solver.KeepCuts($"iteration{iteration}-{cluster}");

        var proposals = tree
            .Search.Neighbours(tree.Best)
            .Take(NextBestPlans)
            .Prepend(tree.Best)
            .Select(solver.ToProposal);
        if (tree.Relaxed is var (dense, score) && score > tree.Best.Score && Point.Of(dense) is var point)
        {
            proposals = proposals.Prepend(
                new Proposal(point, (score / samples.Length) + point.Dot(subproblem.Multipliers))
            );
        }

        return new Answer(Math.Max(frontier.Bound, tree.Best.Score) / samples.Length, [.. proposals]);
    }

    public override Extraction Extract(ClusterVotes votes, CancellationToken stop)
    {
        var settled = Thresholds.Settle(votes.Shares, Settings.Threshold, Market);
        var undecided = settled.Count(lot => lot is null);
        int[][] plans =
        [
            .. votes.Choices.Select(choice => choice.ToDense(Dimension)).Prepend(votes.Shares).Select(Market.Round),
        ];
        if (stop.IsCancellationRequested)
        {
            return new Extraction([Point.Ones(plans[0])], undecided);
        }

        using var solver = new ClusterSolver(
            Store,
            Market,
            Resident,
            Store.ReadCuts(ClusterSolver.StartCuts),
            null,
            null,
            stop
        );
        var tree = solver.Tree;
        solver.Resume();
        tree.Offer(FitsOneStep ? votes.Best?.Point.Indices ?? [] : []);
        tree.Offer(tree.Search.Climb(tree.Search.BestOf(plans)).Lots);
        var decided = Market.Everything.Where(lot => settled[lot] is not null);
        var fixings = decided.Select(lot => new Fixing(lot, Bought: settled[lot] == true)).ToArray();
        tree.Explore(
            Frontier.Root(Dimension, double.MaxValue, fixings),
            new Tolerance(0),
            ExtractionWork * (solver.Objective.Size + 1000)
        );
        var reduced = solver.Best().Point;
        if (FitsOneStep)
        {
            return new Extraction([reduced], undecided);
        }

        // The resident samples cannot rank close plans, and a fan-out values 256 for the price of one.
        var near = tree.Search.Neighbours(tree.Search.Score(votes.Best?.Point.Indices ?? [])).Select(plan => plan.Lots);
        var candidates = plans.Concat(near).Select(Point.Ones).Prepend(reduced);
        return new Extraction([.. candidates.Distinct().Take(Lanes.Count)], undecided);
    }

    private StartResult StartBySearch(CancellationToken stop)
    {
        var objective = ResidentObjective();
        var effort = new Effort(stop);
        var local = new LocalSearch(objective, effort);
        var start = Starts.Earlier is { } earlier ? local.Score(earlier) : local.Greedy();
        var work = Math.Min(10 * Effort.Second, SearchWork * objective.Size);
        var best = local.Trim(
            new CorridorSearch(objective, local, effort, seed: 1).Improve(local.Climb(start), Kicks, work)
        );
        return new StartResult([Point.Ones(best.Lots)], double.PositiveInfinity);
    }

    private StartResult StartByRelaxation(CancellationToken stop)
    {
        using var solver = new ClusterSolver(
            Store,
            Market,
            Resident,
            Store.ReadCuts(ICascadeStore.Inherited),
            null,
            null,
            stop
        );
        solver.Tree.Offer(Starts.Earlier ?? []);
        var bound = solver.Tree.Start(Precision).Bound / Samples;
        solver.Tree.SearchCorridors(
            Kicks,
            Math.Min(10 * Effort.Second, SearchWork * solver.Objective.Size / 3),
            seed: 2
        );
        solver.KeepCuts(ClusterSolver.StartCuts);
        if (!FitsOneStep)
        {
            return new StartResult([solver.Best().Point], double.PositiveInfinity);
        }

        // Charged its own slopes, each sample likes the LP's point best, so the first iteration starts from the LP's
        // bound.
        var slopes = Settings.Method == Method.Dd ? solver.Tree.Planes.SlopesBySample() : null;
        return new StartResult([solver.Best().Point], bound)
        {
            Multipliers = slopes is null
                ? null
                :
                [
                    .. Clusters.Select(cluster =>
                        DualState.Mean([.. cluster.Select(sample => slopes[sample])], [.. cluster.Select(_ => 1.0)])
                    ),
                ],
        };
    }
}

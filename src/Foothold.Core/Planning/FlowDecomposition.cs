using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Markets;
using Foothold.Core.Mip;
using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>
/// The methods that leave the solving to SCIP: <c>paper</c> and <c>flat</c>. No search of ours improves their plans.
/// </summary>
internal sealed class FlowDecomposition(
    ICascadeStore store,
    Market market,
    SampleLayout layout,
    SolveSettings settings,
    StartingPlans starts
) : ConservationDecomposition(store, market, layout, settings, starts)
{
    // The default of CPLEX, which the paper used.
    private const double SubproblemGap = 1e-4;

    public override int StartParts => Settings.Method == Method.Paper ? 1 : 2;

    public override ICloser? Closer =>
        new FlatCloser([.. Market.Everything.OrderByDescending(lot => Market.Costs[lot])], Settings.Gap, SolveFlat);

    public override StartResult Start(int part, CancellationToken stop)
    {
        if (part == 0)
        {
            return StartGreedily(stop);
        }

        var solution = new FlowSolver(Market, Graphs(Resident), Settings.Deadline).Solve(Settings.Gap, stop);
        return new StartResult([Trimmed(solution.Plan)], solution.Bound / Samples)
        {
            IsUnfinished = stop.IsCancellationRequested,
        };
    }

    public override Answer Solve(Subproblem subproblem, CancellationToken stop)
    {
        var samples = Clusters[subproblem.Cluster];
        var solver = new FlowSolver(Market, Graphs(samples), Settings.Deadline)
        {
            Prices = Array.ConvertAll(subproblem.Multipliers, multiplier => multiplier * samples.Length),
            Whole = WholeLots(subproblem.Cluster),
        };
        var solution = solver.Solve(SubproblemGap, stop);
        Proposal[] proposals =
            solution.Point is { } dense && Point.Of(dense) is var point
                ? [new Proposal(point, (solution.Score / samples.Length) + point.Dot(subproblem.Multipliers))]
                : [];
        return new Answer(solution.Bound / samples.Length, proposals);
    }

    public override Extraction Extract(ClusterVotes votes, CancellationToken stop)
    {
        var settled = Thresholds.Settle(votes.Shares, Settings.Threshold, Market);
        var reducer = new CascadeReducer(Market);
        CascadeGraph[] reduced =
        [
            .. Graphs(Resident)
                .TakeWhile(_ => !stop.IsCancellationRequested)
                .Select(graph => reducer.Reduce(graph, settled, stop)),
        ];
        var solution = new FlowSolver(Market, reduced, Settings.Deadline) { Settled = settled }.Solve(
            SubproblemGap,
            stop
        );
        int[] plan = solution.Point is null ? [.. Market.Everything.Where(lot => settled[lot] == true)] : solution.Plan;

        // The subproblems' plans are within the budget too, and stand in for a reduced MIP that had no time.
        var chosen = solution.Point is null ? votes.Choices.Where(choice => choice.Values.All(y => y == 1)) : [];
        var candidates = chosen.Prepend(Trimmed(plan)).Take(Lanes.Count);
        return new Extraction([.. candidates], settled.Count(lot => lot is null));
    }

    private Answer SolveFlat(Dictionary<int, bool> fixings, CancellationToken stop)
    {
        var settled = new bool?[Dimension];
        foreach (var (lot, isBought) in fixings)
        {
            settled[lot] = isBought;
        }

        if (!Market.Admits([.. Market.Everything.Where(lot => settled[lot] == true)]))
        {
            return new Answer(double.NegativeInfinity, []);
        }

        var solver = new FlowSolver(Market, Graphs(Resident), Settings.Deadline) { Settled = settled };
        var solution = solver.Solve(Settings.Gap, stop);
        var plan = Trimmed(solution.Plan);
        var total = Clusters.Select((_, cluster) => Evaluate(cluster, [plan], CancellationToken.None)[0]).Sum();
        return new Answer(solution.Bound / Samples, [new Proposal(plan, total / Samples)]);
    }

    private CascadeGraph[] Graphs(int[] samples) => [.. samples.Select(sample => Store.Sample(sample).Graph)];

    // SCIP spends what is left over on anything.
    private Point Trimmed(int[] plan)
    {
        if (plan.Length == 0)
        {
            return Point.Ones(plan);
        }

        var search = new LocalSearch(ResidentObjective(), new Effort(CancellationToken.None));
        return Point.Ones(search.Trim(search.Score(plan)).Lots);
    }
}

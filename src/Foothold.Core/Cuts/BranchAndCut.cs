using Foothold.Core.Search;

namespace Foothold.Core.Cuts;

/// <summary>
/// Best-first branch-and-cut with plunging, in slices. Solves the whole problem, a subproblem or a reduced one.
/// </summary>
internal sealed class BranchAndCut : IDisposable
{
    private const double Integrality = 1e-6;

    // The share of the work that may go to local search from the LP's points.
    private const double SearchShare = 0.1;

    // A plunge goes on while the child has at least this share of the highest open node's room above the cutoff.
    private const double Plunge = 0.3;
    private readonly SampleObjective objective;
    private readonly Effort effort;
    private readonly LocalSearch search;
    private readonly List<Fixing> fixings = [];
    private readonly HashSet<ulong> rounded = [];
    private Tolerance tolerance;
    private PseudoCosts costs;
    private double settled;
    private long searched;

    public BranchAndCut(
        SampleObjective objective,
        IReadOnlyList<BlockerPool> pools,
        Effort effort,
        RelaxationFactory? factory = null
    )
    {
        this.objective = objective;
        this.effort = effort;
        search = new LocalSearch(objective, effort);
        Planes = new CuttingPlanes(objective, pools, effort, factory ?? KeyedSimplex.Factory);
        costs = PseudoCosts.None(objective.Market.Lots);
        Best = new ScoredPlan([], double.MinValue);
        Offer(objective.Market.Fallback);
        Enter([]);
    }

    public CuttingPlanes Planes { get; }

    public ScoredPlan Best { get; private set; }

    /// <summary>By lot, whether it must be bought whole or not at all. Null for every lot.</summary>
    public bool[]? Whole { get; init; }

    /// <summary>The best point found that buys parts of lots, where <see cref="Whole"/> allows that.</summary>
    public (double[] Point, double Score)? Relaxed { get; private set; }

    /// <summary>If set, the search is for all plans that score more than this, however good the best one is.</summary>
    public double? Threshold { get; init; }

    /// <summary>Told of every plan that the search comes to.</summary>
    public Action<ScoredPlan>? Seen { get; init; }

    public LocalSearch Search => search;

    public int Nodes { get; private set; }

    // With whole scores, a bound just short of the next whole number is as good as the one below.
    private double Cutoff
    {
        get
        {
            var enough = Threshold ?? tolerance.Above(Incumbent);
            return objective.IsWhole ? Math.Max(Math.Floor(enough) + 1 - 2e-6, enough) : enough;
        }
    }

    private double Incumbent => Math.Max(Best.Score, Relaxed?.Score ?? double.MinValue);

    public void Offer(int[] plan)
    {
        if (objective.Market.Allows(plan))
        {
            Keep(search.Score(plan));
        }
    }

    /// <summary>Solves the relaxation with no fixings, and climbs from its point.</summary>
    public Frontier Start(double precision)
    {
        Enter([]);
        Planes.Converge(precision);
        ClimbFromPoint();
        return Frontier.Root(objective.Market.Lots, Sharpen(Planes.Bound));
    }

    public void SearchCorridors(int kicks, long work, ulong seed) =>
        Keep(new CorridorSearch(objective, search, effort, seed).Improve(Best, kicks, work));

    /// <summary>
    /// Searches until every node is within the tolerance or the work is spent. Always does one node, unless stopped.
    /// </summary>
    public Frontier Explore(Frontier frontier, Tolerance within, long work)
    {
        tolerance = within;
        costs = frontier.Costs.Copy();
        settled = frontier.Settled;
        var end = effort.Spent + Math.Max(1, work);
        var open = new PriorityQueue<Branch, double>(
            frontier.Open.Select(node => (new Branch(node, null, 0), -node.Bound))
        );
        Branch? next = null;
        while (effort.Before(end) && (next is not null || open.TryDequeue(out next, out _)))
        {
            var children = Visit(next);

            // A child is cheap to solve right after its parent, so follow one while its bound is among the high ones.
            var highest = open.TryPeek(out var top, out _) ? top.Node.Bound : Cutoff;
            next =
                children.FirstOrDefault() is { } child && child.Node.Bound - Cutoff >= Plunge * (highest - Cutoff)
                    ? child
                    : null;
            open.EnqueueRange(children.Skip(next is null ? 0 : 1).Select(branch => (branch, -branch.Node.Bound)));
        }

        var left = open.UnorderedItems.Select(item => item.Element.Node).Concat(next is null ? [] : [next.Node]);
        return new Frontier(
            [.. left.Where(node => !SetAside(node.Bound)).OrderByDescending(node => node.Bound)],
            settled,
            costs
        );
    }

    public void Dispose() => Planes.Dispose();

    private double Sharpen(double bound) => objective.IsWhole ? Math.Floor(bound + 1e-6) : bound;

    private void Keep(ScoredPlan plan)
    {
        if (objective.Market.Allows(plan.Lots))
        {
            Seen?.Invoke(plan);
            Best = plan.Score > Best.Score ? plan : Best;
        }
    }

    private List<int> Fractional() =>
        [
            .. objective.Market.Everything.Where(lot =>
                Whole?[lot] != false && !Planes.IsFixed(lot) && Planes.Point[lot] is > Integrality and < 1 - Integrality
            ),
        ];

    // The only way in which a part of the search is dropped, and it remembers the bound.
    private bool SetAside(double bound)
    {
        if (!(bound <= Cutoff))
        {
            return false;
        }

        settled = Math.Max(settled, Sharpen(bound));
        return true;
    }

    private Branch[] Visit(Branch branch)
    {
        var bound = branch.Node.Bound;
        if (SetAside(bound) || !Enter(branch.Node.Fixings))
        {
            return [];
        }

        Nodes++;
        Planes.Tighten(Cutoff);
        if (branch.Fixing is { } fixing)
        {
            costs.Record(fixing, branch.Moved, branch.ParentBound - Math.Max(Planes.Bound, Cutoff));
        }

        bound = Math.Min(bound, Planes.Bound);
        if (SetAside(bound))
        {
            return [];
        }

        var fractional = Fractional();
        if (fractional.Count == 0 || searched < SearchShare * effort.Spent)
        {
            ClimbFromPoint();
            if (SetAside(bound))
            {
                return [];
            }
        }

        FixByPenalty();
        fractional.RemoveAll(Planes.IsFixed);
        if (fractional.Count > 0)
        {
            return BranchOnBest(fractional, bound);
        }

        return Whole is null ? BranchOnAny(bound) : AcceptRelaxed(bound);
    }

    // Applies a node's fixings, and shuts the lots that no longer fit. False if the fixings overspend.
    private bool Enter(Fixing[] nodeFixings)
    {
        var market = objective.Market;
        int[] bought = [.. nodeFixings.Where(fixing => fixing.Bought).Select(fixing => fixing.Lot).Order()];
        if (!market.Admits(bought))
        {
            return false;
        }

        var rounding = bought.Length == 0 ? 0 : 1e-12 * market.Funds;
        var isFull = market.Rows[1..market.BudgetRows].Any(cap => bought.Sum(cap.UseOf) == cap.Most);
        var spare = market.Funds - market.CostOf(bought) + rounding;
        for (var lot = 0; lot < market.Lots; lot++)
        {
            var fits = market.Costs[lot] <= spare && !(isFull && market.Rows[1].UseOf(lot) > 0);
            Planes.Restrict(lot, 0, fits && market.Affords(lot) ? 1 : 0);
        }

        fixings.Clear();
        Array.ForEach(nodeFixings, Fix);
        return true;
    }

    private void Fix(Fixing fixing)
    {
        fixings.Add(fixing);
        Planes.Restrict(fixing.Lot, fixing.Share, fixing.Share);
    }

    private void FixByPenalty()
    {
        for (var lot = 0; lot < objective.Market.Lots; lot++)
        {
            if (Whole?[lot] != false && !Planes.IsFixed(lot) && SetAside(Planes.Bound - Planes.PenaltyOf(lot)))
            {
                Fix(new Fixing(lot, Bought: Planes.Certificate.Slopes[lot] > 0));
            }
        }
    }

    private void ClimbFromPoint()
    {
        var point = Planes.Point.ToArray();
        var before = effort.Spent;
        var plan = objective.Market.Round(point);
        if (rounded.Add(plan.Aggregate(0UL, (hash, lot) => SplitMix.Derive(hash, (ulong)lot))))
        {
            Keep(search.Climb(search.Score(plan)));
        }

        searched += effort.Spent - before;
    }

    private Branch[] BranchOnBest(List<int> fractional, double bound)
    {
        var (lot, without, with) = ReliabilityBranching.Choose(Planes, fractional, costs, Cutoff);
        var y = Planes.Point[lot];
        var buy = Child(Fixing.Buy(lot), Math.Min(bound, with), 1 - y);
        var skip = Child(Fixing.Skip(lot), Math.Min(bound, without), y);
        Branch[] children = y >= 0.5 ? [buy, skip] : [skip, buy];
        return [.. children.Where(child => !SetAside(child.Node.Bound))];
    }

    // Every lot that must be whole is, so this node's point solves it.
    private Branch[] AcceptRelaxed(double bound)
    {
        Planes.Converge(1e-5);
        bound = Math.Min(bound, Planes.Bound);
        if (Fractional() is { Count: > 0 } fractional)
        {
            return BranchOnBest(fractional, bound);
        }

        settled = Math.Max(settled, bound);
        Relaxed = bound > Incumbent ? (Planes.Point.ToArray(), bound) : Relaxed;
        return [];
    }

    // The point is whole and yet the bound stands: cuts are missing, or the point overspends within the LP's tolerance.
    private Branch[] BranchOnAny(double bound)
    {
        var loose = objective.Market.Everything.Where(lot => !Planes.IsFixed(lot)).ToList();
        if (loose.Count == 0)
        {
            Offer([.. objective.Market.Everything.Where(Planes.IsBought)]);
            return [];
        }

        var lot = loose.MaxBy(lot => (Planes.Point[lot] > 0.5, objective.Market.Costs[lot]));
        return [Child(Fixing.Buy(lot), bound, 0), Child(Fixing.Skip(lot), bound, 0)];
    }

    private Branch Child(Fixing fixing, double bound, double moved) =>
        new(new OpenNode([.. fixings, fixing], bound), fixing, moved, Planes.Bound);

    /// <summary>An open node, with the step that made it, for the pseudo-costs.</summary>
    private sealed record Branch(OpenNode Node, Fixing? Fixing, double Moved, double ParentBound = 0);
}

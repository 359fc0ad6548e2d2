using Foothold.Core.Cascades;
using Foothold.Core.Markets;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Mip;

/// <param name="Point">By lot; null if no solution was found. Its whole lots are a plan that the market allows.</param>
/// <param name="Score">SCIP's figure for the point, summed over the samples, less prices.</param>
internal sealed record FlowSolution(double[]? Point, double Score, double Bound)
{
    public static FlowSolution None { get; } = new(null, double.NegativeInfinity, double.PositiveInfinity);

    public int[] Plan => Point is { } point ? [.. Enumerable.Range(0, point.Length).Where(lot => point[lot] == 1)] : [];
}

/// <summary>Solves the <see cref="FlowModel"/> in SCIP, and holds its plans to the true budget.</summary>
internal sealed record FlowSolver(Market Market, IReadOnlyList<CascadeGraph> Samples, Deadline Deadline)
{
    // Each row is scaled to 1, loosened by this much, and ignores uses below it. So SCIP's tolerances
    // can admit a plan that overspends, which is then cut off, but cannot shut out one that fits.
    private const double Slack = 1e-5;

    public double[]? Prices { get; init; }

    /// <summary>By lot: bought, ruled out, or (null) to be chosen.</summary>
    public bool?[]? Settled { get; init; }

    /// <summary>By lot, whether it is an integer variable. Null for every lot.</summary>
    public bool[]? Whole { get; init; }

    /// <returns>If SCIP does not return in time, the best plan that it had found.</returns>
    public FlowSolution Solve(double relativeGap, CancellationToken stop)
    {
        var latest = FlowSolution.None;
        return Scip.Run(
            solver => Solve(solver, relativeGap, found => latest = found, stop),
            () => latest,
            Deadline,
            stop
        );
    }

    private FlowSolution Solve(Solver solver, double relativeGap, Action<FlowSolution> report, CancellationToken stop)
    {
        Variable Purchase(int lot)
        {
            var lower = Settled?[lot] == true ? 1 : 0;
            var upper = Settled?[lot] == false || !Market.Affords(lot) ? 0 : 1;
            return solver.MakeVar(lower, upper, Whole?[lot] != false, "");
        }

        Variable[] lots = [.. Market.Everything.Select(Purchase)];
        foreach (var row in Market.Rows)
        {
            var shares = Market.Everything.Select(lot => row.UseOf(lot) / row.Size);
            var counted = shares.Select((share, lot) => !Market.Affords(lot) || share is > 0 and <= Slack ? 0 : share);
            FlowModel.AddRow(solver, lots, counted, (row.Most / row.Size) + Slack);
        }

        foreach (var group in Market.Groups)
        {
            FlowModel.AddRow(solver, group.Select(lot => lots[lot]), group.Select(_ => 1.0), 1);
        }

        // The lightest target counts 1, well above SCIP's tolerances, unless that would make the heaviest enormous.
        var weights = Samples
            .SelectMany(graph => graph.Weights.Where(weight => weight > 0))
            .DefaultIfEmpty(1)
            .ToArray();
        var unit = Math.Max(weights.Min(), weights.Max() * 1e-9);
        if (!FlowModel.Add(solver, lots, Samples, 1 / unit, stop))
        {
            return FlowSolution.None;
        }

        foreach (var (lot, price) in lots.Zip(Prices ?? []))
        {
            solver.Objective().SetCoefficient(lot, -price / unit);
        }

        var solution = FlowSolution.None;
        while (Scip.SolveAndReport(solver, relativeGap, Scip.Until(Deadline), Keep, stop) is (true, var bound))
        {
            var found = Read(bound);
            if (Market.Allows(found.Plan))
            {
                return found;
            }

            // A plan that falls short of a row is cut off alone, as buying more may mend it.
            var cover = MinimalCover(found.Plan);
            var others = Market.Admits(cover) ? Market.Everything.Except(cover) : [];
            double[] signs = [.. cover.Select(_ => 1.0), .. others.Select(_ => -1.0)];
            FlowModel.AddRow(solver, cover.Concat(others).Select(lot => lots[lot]), signs, cover.Length - 1);
            solution = solution with { Bound = found.Bound };
        }

        return solution;

        void Keep(double bound)
        {
            if (Read(bound) is var found && Market.Allows(found.Plan))
            {
                solution = found;
                report(found);
            }
        }

        FlowSolution Read(double bound)
        {
            double[] point = [.. lots.Select((lot, i) => ShareOf(i, lot.SolutionValue()))];
            return new FlowSolution(point, solver.Objective().Value() * unit, Math.Min(solution.Bound, bound * unit));
        }
    }

    // Only a whole lot is ever at exactly 1.
    private double ShareOf(int lot, double y) => Whole?[lot] != false ? Math.Round(y) : Math.Clamp(y, 0, 1 - 1e-12);

    // Some of a plan's lots that overspend together, of which none can be spared.
    private int[] MinimalCover(int[] plan) =>
        plan.OrderBy(lot => Market.Costs[lot])
            .Aggregate(plan, (cover, lot) =>
                cover.Except([lot]).ToArray() is var fewer && !Market.Admits(fewer) ? fewer : cover
            );
}

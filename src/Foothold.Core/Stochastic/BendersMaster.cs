using Foothold.Core.Decomposition;
using Foothold.Core.Mip;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Stochastic;

/// <summary>Finds the first-stage points that the cuts so far rate highest.</summary>
internal static class BendersMaster
{
    private const int Batch = 16;

    // The cuts are dense and their LP is weak, so plain branching is quickest.
    private const string Settings =
        "separating/maxroundsroot = 0\nseparating/maxrounds = 0\n"
        + "presolving/maxrounds = 0\npresolving/maxrestarts = 0\n";

    /// <returns>A bound on every point that is not excluded, and unseen points worth trying, best first.</returns>
    public static (double Bound, Point[] Points) Solve(
        ITwoStageProgram program,
        BendersState state,
        bool binary,
        double cutoff,
        CancellationToken stop
    )
    {
        var excludesAll = state.Fences.Any(fence => fence.Constant <= -1 && fence.Slopes.All(slope => slope == 0));
        if (excludesAll)
        {
            return (double.NegativeInfinity, []);
        }

        if (state.Cuts.Any(part => part.Length == 0))
        {
            return (double.PositiveInfinity, []);
        }

        var (bound, best) = Scip.Run(
            solver => Optimise(solver, program, state, binary, stop),
            () => (double.PositiveInfinity, null),
            Deadline.None,
            stop
        );
        if (best is null || bound <= cutoff)
        {
            return (bound, []);
        }

        // A slice costs more to set up than a point costs to try, so the best point's neighbours go along.
        var seen = state.Seen.ToHashSet();
        if (seen.Contains(best))
        {
            return (bound, []);
        }

        var unseen = binary ? Neighbours(program, best).Where(point => !seen.Contains(point)) : [];
        var near = unseen.Select(point => new Proposal(point, state.Allows(point)));
        var promising = near.Where(proposal => proposal.Value > cutoff).OrderByDescending(proposal => proposal.Value);
        return (bound, [best, .. promising.Take(Batch - 1).Select(proposal => proposal.Point)]);
    }

    private static IEnumerable<Point> Neighbours(ITwoStageProgram program, Point point)
    {
        int[] movable =
        [
            .. Enumerable
                .Range(0, program.FirstStage.Count)
                .Where(i => program.FirstStage[i] is { Lower: <= 0, Upper: >= 1 }),
        ];
        var ones = movable.Intersect(point.Indices).Prepend(-1).Take(40);
        var zeros = movable.Except(point.Indices).Prepend(-1).Take(100);

        // An index of -1 drops or adds nothing, so the first swap gives the point itself.
        Point Swap(int drop, int add) =>
            Point.Ones([.. point.Indices.Append(add).Where(i => i != drop && i >= 0).Order()]);
        return ones.SelectMany(drop => zeros.Select(add => Swap(drop, add))).Skip(1);
    }

    private static (double, Point?) Optimise(
        Solver solver,
        ITwoStageProgram program,
        BendersState state,
        bool binary,
        CancellationToken stop
    )
    {
        var model = new ScenarioModel(solver, program, [], null, stop);
        foreach (var cuts in state.Cuts)
        {
            var worth = solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(worth, 1);
            Array.ForEach(cuts, cut => NotNegative(cut).SetCoefficient(worth, -1));
        }

        Array.ForEach(state.Fences, fence => NotNegative(fence));
        foreach (var point in binary ? state.Seen : [])
        {
            // At least one variable must differ.
            NotNegative(
                new Plane(
                    point.Indices.Length - 1,
                    [.. point.ToDense(model.FirstStage.Length).Select(x => 1 - (2 * x))]
                )
            );
        }

        var (solved, bound) = Scip.Solve(solver, 0, Settings, stop);
        return (bound, solved ? model.Read() : null);

        Constraint NotNegative(Plane plane)
        {
            var row = solver.MakeConstraint(-plane.Constant, double.PositiveInfinity);
            foreach (var (variable, slope) in model.FirstStage.Zip(plane.Slopes))
            {
                row.SetCoefficient(variable, slope);
            }

            return row;
        }
    }
}

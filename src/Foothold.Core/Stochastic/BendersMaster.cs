using Foothold.Core.Decomposition;
using Foothold.Core.Mip;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Stochastic;

/// <summary>Finds the first-stage points that the cuts so far rate highest.</summary>
internal static class BendersMaster
{
    private const int Batch = 16;

    // The cuts are dense and their LP is weak, so plain branching is quickest.
    private const string Settings = "separating/maxroundsroot = 0\nseparating/maxrounds = 0\npresolving/maxrounds = 0\npresolving/maxrestarts = 0\n";

    /// <returns>A bound on every point that is not excluded, and unseen points worth trying, best first.</returns>
    public static (double Bound, Point[] Points) Solve(ITwoStageProgram program, BendersState state, bool binary, double cutoff, CancellationToken stop)
    {
        var (bound, best) = state.Fences.Any(fence => fence.Constant <= -1 && fence.Slopes.All(slope => slope == 0)) ? (double.NegativeInfinity, null)
            : state.Cuts.Any(part => part.Length == 0) ? (double.PositiveInfinity, null)
            : Scip.Run(solver => Optimise(solver, program, state, binary, stop), () => (double.PositiveInfinity, null), Deadline.None, stop);
        if (best is null || bound <= cutoff)
        {
            return (bound, []);
        }

        // A slice costs more to set up than a point costs to try, so the best point's neighbours go along.
        var seen = state.Seen.ToHashSet();
        var near = binary ? Neighbours(program, best).Where(point => !seen.Contains(point)).Select(point => new Proposal(point, state.Allows(point))) : [];
        return (bound, seen.Contains(best) ? [] : [best, .. near.Where(point => point.Value > cutoff).OrderByDescending(point => point.Value).Take(Batch - 1).Select(point => point.Point)]);
    }

    private static IEnumerable<Point> Neighbours(ITwoStageProgram program, Point point)
    {
        int[] movable = [.. Enumerable.Range(0, program.FirstStage.Count).Where(i => program.FirstStage[i] is { Lower: <= 0, Upper: >= 1 })];
        var (ones, zeros) = (movable.Intersect(point.Indices).Prepend(-1).Take(40), movable.Except(point.Indices).Prepend(-1).Take(100));
        return ones.SelectMany(drop => zeros.Select(add => Point.Ones([.. point.Indices.Append(add).Where(i => i != drop && i >= 0).Order()]))).Skip(1);
    }

    private static (double, Point?) Optimise(Solver solver, ITwoStageProgram program, BendersState state, bool binary, CancellationToken stop)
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
            NotNegative(new Plane(point.Indices.Length - 1, [.. point.ToDense(model.FirstStage.Length).Select(x => 1 - (2 * x))]));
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

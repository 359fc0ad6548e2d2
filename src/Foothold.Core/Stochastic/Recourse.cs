using Foothold.Core.Decomposition;
using Foothold.Core.Mip;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Stochastic;

/// <summary>A linear function of the first stage.</summary>
internal sealed record Plane(double Constant, double[] Slopes)
{
    public static Plane Through(Point point, double value, double[] slopes) => new(value - point.Dot(slopes), slopes);

    public static Plane Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadArray<double>());

    public double At(Point point) => Constant + point.Dot(Slopes);

    public Plane Plus(Plane other, double weight) =>
        new(Constant + (weight * other.Constant), [.. Slopes.Zip(other.Slopes, (a, b) => a + (weight * b))]);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Constant);
        writer.WriteArray(Slopes);
    }
}

/// <summary>What one scenario makes of given first-stage decisions.</summary>
internal sealed class Recourse(ITwoStageProgram program, int scenario)
{
    /// <summary>
    /// The best response to each point: minus infinity where there is none, NaN where it was not found.
    /// </summary>
    public double[] Values(IReadOnlyList<Point> points, CancellationToken stop) =>
        points.Count == 0 || stop.IsCancellationRequested
            ? Unknown(points)
            : Scip.Run(
                solver =>
                {
                    var model = new ScenarioModel(solver, program, [scenario], null, stop);

                    // Rows, not bounds: SCIP makes a variable binary for good once its bounds have been within 0 and 1.
                    var ties = Array.ConvertAll(model.FirstStage, variable => solver.Add(variable == 0));
                    return points
                        .Select(point =>
                        {
                            foreach (var (tie, value) in ties.Zip(point.ToDense(ties.Length)))
                            {
                                tie.SetBounds(value, value);
                            }

                            var (solved, bound) = Scip.Solve(solver, 0, Scip.Quick, stop);
                            if (stop.IsCancellationRequested)
                            {
                                return double.NaN;
                            }

                            var unsolved = double.IsNegativeInfinity(bound) ? bound : double.NaN;
                            return solved ? solver.Objective().Value() : unsolved;
                        })
                        .ToArray();
                },
                () => Unknown(points),
                Deadline.None,
                stop
            );

    /// <summary>
    /// For each point, a Benders cut from the LP relaxation: above the scenario's value everywhere, and tight for the
    /// LP there.
    /// </summary>
    /// <param name="points">Null stands for the best point of all, which gives a level plane.</param>
    /// <returns>No plane where the LP has no optimum; then the flag says whether it is infeasible.</returns>
    public (Plane? Cut, bool Infeasible)[] Relax(IReadOnlyList<Point?> points, CancellationToken stop)
    {
        using var solver = Simplex();
        var model = new ScenarioModel(solver, program, [scenario], null, stop);
        return
        [
            .. points.Select(
                (Plane?, bool) (point) =>
                {
                    if (point is not null)
                    {
                        model.Fix(point);
                    }

                    var status = stop.IsCancellationRequested ? Solver.ResultStatus.NOT_SOLVED : solver.Solve();
                    if (status != Solver.ResultStatus.OPTIMAL)
                    {
                        return ((Plane?)null, status == Solver.ResultStatus.INFEASIBLE);
                    }

                    var slopes = model.FirstStage.Select(x => point is null ? 0 : x.ReducedCost());
                    return (Plane.Through(point ?? Point.Ones([]), solver.Objective().Value(), [.. slopes]), false);
                }
            ),
        ];
    }

    /// <summary>
    /// A plane that is negative at an infeasible point and at no feasible one; null if none is found.
    /// </summary>
    public Plane? Separate(Point point, CancellationToken stop)
    {
        using var solver = Simplex();
        var model = new ScenarioModel(solver, program, [scenario], null, stop);

        // Minus the distance to the nearest point that has a response.
        var objective = solver.Objective();
        objective.Clear();
        objective.SetMaximization();
        var ties = model
            .FirstStage.Zip(point.ToDense(model.FirstStage.Length), (variable, value) =>
            {
                var tie = solver.MakeConstraint(value, value);
                tie.SetCoefficient(variable, 1);
                foreach (var sign in (int[])[1, -1])
                {
                    var move = solver.MakeNumVar(0, double.PositiveInfinity, "");
                    tie.SetCoefficient(move, sign);
                    objective.SetCoefficient(move, -1);
                }

                return tie;
            })
            .ToList();
        return !stop.IsCancellationRequested && solver.Solve() == Solver.ResultStatus.OPTIMAL
            ? Plane.Through(point, objective.Value(), [.. ties.Select(tie => tie.DualValue())])
            : null;
    }

    private static double[] Unknown(IReadOnlyList<Point> points) => [.. points.Select(_ => double.NaN)];

    // With presolve, GLOP starts cold each time and reports an unbounded model as infeasible.
    private static Solver Simplex()
    {
        var solver = Scip.Create("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false use_dual_simplex: true");
        return solver;
    }
}

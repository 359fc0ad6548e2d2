using Foothold.Core.Decomposition;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Stochastic;

/// <summary>
/// Some of a program's scenarios in one solver, maximising their mean objective (negated, if the program minimises).
/// </summary>
internal sealed class ScenarioModel
{
    private readonly ITwoStageProgram program;

    /// <param name="whole">Which integer first-stage variables stay integer. Null for all.</param>
    public ScenarioModel(
        Solver solver,
        ITwoStageProgram program,
        IReadOnlyList<int> scenarios,
        bool[]? whole,
        CancellationToken stop
    )
    {
        this.program = program;
        FirstStage =
        [
            .. program.FirstStage.Select(
                (x, i) => solver.MakeVar(x.Lower, x.Upper, x.IsInteger && whole?[i] != false, "")
            ),
        ];
        program.AddFirstStage(solver, FirstStage);
        var objective = solver.Objective();
        var scale = (program.Maximize ? 1 : -1) / scenarios.Sum(scenario => program.Probabilities[scenario]);

        // A model that is cut short here is never solved, since the same token stops that.
        foreach (var scenario in scenarios.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var terms = new Dictionary<Variable, double>();
            var weight = scale * program.Probabilities[scenario];
            objective.SetOffset(
                objective.Offset() + (weight * program.AddScenario(scenario, solver, FirstStage).Visit(terms))
            );
            foreach (var (variable, coefficient) in terms)
            {
                objective.SetCoefficient(variable, objective.GetCoefficient(variable) + (weight * coefficient));
            }
        }

        objective.SetMaximization();
    }

    public Variable[] FirstStage { get; }

    public void Fix(Point point)
    {
        foreach (var (variable, value) in FirstStage.Zip(point.ToDense(FirstStage.Length)))
        {
            variable.SetBounds(value, value);
        }
    }

    /// <summary>The solution's first stage, without the solver's rounding.</summary>
    public Point Read() =>
        Point.Of([
            .. FirstStage.Zip(program.FirstStage, (variable, x) =>
                Math.Clamp(
                    variable.SolutionValue() is var value && x.IsInteger && Math.Abs(value - Math.Round(value)) < 1e-5
                        ? Math.Round(value)
                        : value,
                    x.Lower,
                    x.Upper
                )
            ),
        ]);
}

using Google.OrTools.LinearSolver;

namespace Foothold.Examples;

/// <summary>
/// Sow trays of ten seedlings at 20 each, before knowing whether 30, 50 or 90 seedlings will sell at 5.
/// </summary>
internal sealed class Nursery : ITwoStageProgram
{
    private static readonly double[] Demand = [30, 50, 90];

    public string Name => "nursery";

    public bool Maximize => true;

    public IReadOnlyList<FirstStageVariable> FirstStage { get; } = [new("trays", Lower: 0, Upper: 20, IsInteger: true)];

    public IReadOnlyList<double> Probabilities { get; } = [0.3, 0.4, 0.3];

    public LinearExpr AddScenario(int scenario, Solver solver, IReadOnlyList<Variable> firstStage)
    {
        var trays = firstStage[0];
        var sold = solver.MakeNumVar(0, Demand[scenario], "sold");
        solver.Add(sold <= 10 * trays);
        return (5 * sold) - (20 * trays);
    }
}

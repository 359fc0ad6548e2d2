using Foothold.Core.Cascades;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Mip;

/// <summary>
/// MIP (3) of Kumar, Wu and Zilberstein (2012), without its budget row. For one sample it is (5) to (8).
/// </summary>
internal static class FlowModel
{
    /// <summary>
    /// Adds a variable for each node, its rows and its term of the objective. The rows are right only because the
    /// graphs have no cycle.
    /// </summary>
    /// <param name="scale">What a unit of weight adds to the objective.</param>
    /// <returns>False if it was stopped halfway.</returns>
    public static bool Add(
        Solver solver,
        Variable[] lots,
        IEnumerable<CascadeGraph> samples,
        double scale,
        CancellationToken stop
    )
    {
        var objective = solver.Objective();
        objective.SetMaximization();
        foreach (var graph in samples)
        {
            var nodes = new Variable[graph.Nodes];
            for (var node = 0; node < nodes.Length; node++)
            {
                if (stop.IsCancellationRequested)
                {
                    return false;
                }

                nodes[node] = solver.MakeNumVar(node == 0 ? 1 : 0, 1, "");
                if (graph.Weights[node] > 0)
                {
                    objective.SetCoefficient(nodes[node], graph.Weights[node] * scale);
                }

                if (graph.Gates[node] != CascadeGraph.Open)
                {
                    AtMost(nodes[node]).SetCoefficient(lots[graph.Gates[node]], -1);
                }

                if (node > 0 && !graph.Before(node).Contains(0))
                {
                    var row = AtMost(nodes[node]);
                    foreach (var before in graph.Before(node))
                    {
                        row.SetCoefficient(nodes[before], -1);
                    }
                }
            }
        }

        return true;

        Constraint AtMost(Variable node)
        {
            var row = solver.MakeConstraint(double.NegativeInfinity, 0);
            row.SetCoefficient(node, 1);
            return row;
        }
    }

    public static void AddRow(
        Solver solver,
        IEnumerable<Variable> variables,
        IEnumerable<double> coefficients,
        double most
    )
    {
        var row = solver.MakeConstraint(double.NegativeInfinity, most);
        foreach (var (variable, coefficient) in variables.Zip(coefficients))
        {
            row.SetCoefficient(variable, coefficient);
        }
    }
}

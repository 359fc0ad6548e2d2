using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Mip;

/// <summary>MIP (3) of Kumar, Wu and Zilberstein (2012), without its budget row. For one sample it is (5) to (8).</summary>
internal static class FlowModel
{
    /// <summary>Adds a variable for each node, its rows and its term of the objective. The rows are right only because the graphs have no cycle.</summary>
    /// <param name="scale">What a unit of weight adds to the objective.</param>
    /// <param name="named">Names cost memory, and only an exported model needs them.</param>
    /// <returns>False if it was stopped halfway.</returns>
    public static bool Add(Solver solver, Variable[] lots, IEnumerable<CascadeGraph> samples, double scale, bool named, CancellationToken stop)
    {
        var objective = solver.Objective();
        objective.SetMaximization();
        foreach (var (sample, graph) in samples.Index())
        {
            var nodes = new Variable[graph.Nodes];
            for (var node = 0; node < nodes.Length; node++)
            {
                if (stop.IsCancellationRequested)
                {
                    return false;
                }

                var name = named ? FormattableString.Invariant($"{sample + 1}_{node}") : null;
                nodes[node] = solver.MakeNumVar(node == 0 ? 1 : 0, 1, name is null ? "" : "x" + name);
                if (graph.Weights[node] > 0)
                {
                    objective.SetCoefficient(nodes[node], graph.Weights[node] * scale);
                }

                if (graph.Gates[node] != CascadeGraph.Open)
                {
                    AtMost(nodes[node], name is null ? "" : "held" + name).SetCoefficient(lots[graph.Gates[node]], -1);
                }

                if (node > 0 && !graph.Before(node).Contains(0))
                {
                    var row = AtMost(nodes[node], name is null ? "" : "fed" + name);
                    foreach (var before in graph.Before(node))
                    {
                        row.SetCoefficient(nodes[before], -1);
                    }
                }
            }
        }

        return true;

        Constraint AtMost(Variable node, string name)
        {
            var row = solver.MakeConstraint(double.NegativeInfinity, 0, name);
            row.SetCoefficient(node, 1);
            return row;
        }
    }

    /// <summary>The whole of MIP (3) in free MPS format, with the mean over the samples as its objective.</summary>
    public static string ExportMps(Landscape landscape, Market market, IReadOnlyList<CascadeGraph> samples)
    {
        using var solver = Scip.Create("SCIP");

        // The parcel's row number keeps names distinct, whatever had to be replaced in its id.
        Variable[] lots = [.. market.Everything.Select(market.ParcelOf).Select(parcel => solver.MakeBoolVar(FormattableString.Invariant(
            $"y{parcel + 1}_{string.Concat(landscape.Parcels[parcel].Id.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'))}")))];
        AddRow(solver, "budget", lots, market.Costs, market.Funds);
        AddCap(solver, lots, market);
        Add(solver, lots, samples, 1.0 / samples.Count, named: true, CancellationToken.None);
        return solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false);
    }

    public static void AddCap(Solver solver, Variable[] lots, Market market)
    {
        if (market.MostLots < market.Lots)
        {
            AddRow(solver, "parcels", lots, lots.Select(_ => 1.0), market.MostLots);
        }
    }

    public static void AddRow(Solver solver, string name, IEnumerable<Variable> variables, IEnumerable<double> coefficients, double most)
    {
        var row = solver.MakeConstraint(double.NegativeInfinity, most, name);
        foreach (var (variable, coefficient) in variables.Zip(coefficients))
        {
            row.SetCoefficient(variable, coefficient);
        }
    }
}

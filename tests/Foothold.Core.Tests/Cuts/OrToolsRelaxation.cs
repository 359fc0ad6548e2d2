using Foothold.Core.Cuts;
using Google.OrTools.LinearSolver;

namespace Foothold.Tests;

/// <summary>
/// The relaxation in one of OR-Tools' LP solvers: an oracle for the tests, and a baseline for the benchmarks.
/// </summary>
internal sealed class OrToolsRelaxation : IRelaxation
{
    // OR-Tools cannot delete a row, so the model is rebuilt once most of its rows have had no dual for this many
    // solves.
    private const int IdleSolves = 10;
    private readonly string name;
    private readonly double[] gains;
    private readonly (double Lower, double Upper)[] limits;
    private readonly double[] point;
    private readonly double[] worths;
    private readonly MPSolverParameters parameters = new();
    private List<Row> rows = [];
    private Solver solver = null!;
    private Variable[] lots = [];
    private Variable[] groups = [];
    private int solves;

    private OrToolsRelaxation(string name, IReadOnlyList<Cut> firstRows, double[] gains)
    {
        (this.name, this.gains, limits) = (name, gains, [.. gains.Select(_ => (0.0, 1.0))]);
        (point, worths) = (new double[gains.Length], [.. firstRows.Select(cut => cut.Constant)]);
        parameters.SetIntegerParam(
            MPSolverParameters.IntegerParam.PRESOLVE,
            (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF
        );
        parameters.SetIntegerParam(
            MPSolverParameters.IntegerParam.LP_ALGORITHM,
            (int)MPSolverParameters.LpAlgorithmValues.DUAL
        );
        Rebuild(firstRows);
    }

    public ReadOnlySpan<double> Point => point;

    public IEnumerable<(Cut Cut, double Dual)> Support { get; private set; } = [];

    public static RelaxationFactory Factory(string name) =>
        (firstRows, gains, _) => new OrToolsRelaxation(name, firstRows, gains);

    public double WorthOf(int group) => worths[group];

    public void Add(Cut cut)
    {
        var row = solver.MakeConstraint(double.NegativeInfinity, cut.Constant);
        foreach (var (lot, coefficient) in cut.Lots.Zip(cut.Coefficients))
        {
            row.SetCoefficient(lots[lot], -coefficient);
        }

        if (cut.Group != Cut.Limit)
        {
            row.SetCoefficient(groups[cut.Group], 1);
        }

        rows.Add(new Row(cut, row) { LastUsed = solves });
    }

    public void Restrict(int lot, double lower, double upper)
    {
        limits[lot] = (lower, upper);
        lots[lot].SetBounds(lower, upper);
    }

    public void Solve(double cutoff)
    {
        solves++;
        if (
            rows.Where(row =>
                    row.Cut.Group == Cut.Limit || row.Cut.Lots.Length == 0 || solves - row.LastUsed <= IdleSolves
                )
                .ToList()
                is var used
            && rows.Count > 2 * used.Count
        )
        {
            solver.Dispose();
            Rebuild([.. used.Select(row => row.Cut)]);
        }

        Support = Duals();
        if (Support.Any())
        {
            lots.Select(lot => lot.SolutionValue()).ToArray().CopyTo(point, 0);
            groups.Select(group => group.SolutionValue()).ToArray().CopyTo(worths, 0);
        }
    }

    public IReadOnlyList<(Cut Cut, double Dual)> Probe(int lot, double value, double cutoff)
    {
        lots[lot].SetBounds(value, value);
        var duals = Duals();
        lots[lot].SetBounds(limits[lot].Lower, limits[lot].Upper);
        return duals;
    }

    public void Dispose()
    {
        solver.Dispose();
        parameters.Dispose();
    }

    private List<(Cut, double)> Duals()
    {
        var tight =
            solver.Solve(parameters) == Solver.ResultStatus.OPTIMAL
                ? rows.FindAll(row => row.Constraint.DualValue() > 0)
                : [];
        tight.ForEach(row => row.LastUsed = solves);
        return tight.ConvertAll(row => (row.Cut, row.Constraint.DualValue()));
    }

    private void Rebuild(IReadOnlyList<Cut> cuts)
    {
        (solver, rows) = (Solver.CreateSolver(name), []);
        lots = [.. limits.Select(limit => solver.MakeNumVar(limit.Lower, limit.Upper, ""))];
        groups = [.. worths.Select(_ => solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, ""))];
        foreach (var (variable, gain) in lots.Zip(gains).Concat(groups.Select(group => (group, 1.0))))
        {
            solver.Objective().SetCoefficient(variable, gain);
        }

        solver.Objective().SetMaximization();
        cuts.ToList().ForEach(Add);
    }

    private sealed record Row(Cut Cut, Constraint Constraint)
    {
        public int LastUsed { get; set; }
    }
}

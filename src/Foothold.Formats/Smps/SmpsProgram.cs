using Google.OrTools.LinearSolver;

namespace Foothold.Formats.Smps;

/// <summary>An SMPS model with its scenarios chosen.</summary>
/// <param name="scenarios">Each has one outcome of every block.</param>
/// <param name="sampled">The scenarios were drawn, and so are equally likely.</param>
internal sealed class SmpsProgram(SmpsModel model, Outcome[][] scenarios, bool sampled) : ITwoStageProgram
{
    public string Name => model.Name;

    public bool Maximize => model.Core.Maximize;

    public bool IsSampled => sampled;

    public IReadOnlyList<string> Notes => model.Core.Notes;

    public IReadOnlyList<FirstStageVariable> FirstStage { get; } =
    [
        .. model
            .Core.Columns.Take(model.Stages.FirstColumns)
            .Select(column => new FirstStageVariable(column.Name, column.Lower, column.Upper, column.IsInteger)),
    ];

    public IReadOnlyList<double> Probabilities { get; } =
    [
        .. scenarios.Select(outcomes =>
            sampled ? 1.0 / scenarios.Length : outcomes.Aggregate(1.0, (p, outcome) => p * outcome.Probability)
        ),
    ];

    /// <summary>The Hamming distance: in how many random entries two scenarios differ.</summary>
    public int Distance(int one, int other) =>
        scenarios[one]
            .Zip(scenarios[other], (a, b) =>
                a.Entries.Count(entry => !b.Entries.TryGetValue(entry.Key, out var value) || value != entry.Value)
                + b.Entries.Keys.Count(key => !a.Entries.ContainsKey(key))
            )
            .Sum();

    public void AddFirstStage(Solver solver, IReadOnlyList<Variable> firstStage) =>
        AddRows(solver, firstStage, model.Core.Entries, 0, model.Stages.FirstRows);

    public LinearExpr AddScenario(int scenario, Solver solver, IReadOnlyList<Variable> firstStage)
    {
        var entries = new Dictionary<(int Row, int Column), double>(model.Core.Entries);
        foreach (var (entry, value) in scenarios[scenario].SelectMany(outcome => outcome.Entries))
        {
            entries[entry] = value;
        }

        Variable[] variables =
        [
            .. firstStage,
            .. model
                .Core.Columns.Skip(firstStage.Count)
                .Select(column => solver.MakeVar(column.Lower, column.Upper, column.IsInteger, "")),
        ];
        AddRows(solver, variables, entries, model.Stages.FirstRows, model.Core.Rows.Count);

        // By MPS convention, the objective's right-hand side is its constant with the sign reversed.
        return variables
                .Select((variable, column) => variable * entries.GetValueOrDefault((CoreFile.Objective, column)))
                .ToArray()
                .Sum() - entries.GetValueOrDefault((CoreFile.Objective, CoreFile.Rhs));
    }

    private void AddRows(
        Solver solver,
        IReadOnlyList<Variable> variables,
        Dictionary<(int Row, int Column), double> entries,
        int first,
        int end
    )
    {
        Constraint[] rows =
        [
            .. Enumerable
                .Range(first, end - first)
                .Select(row => model.Core.Rows[row].Limits(entries.GetValueOrDefault((row, CoreFile.Rhs))))
                .Select(limits => solver.MakeConstraint(limits.Lower, limits.Upper)),
        ];
        foreach (var ((row, column), value) in entries)
        {
            if (row >= first && row < end && column != CoreFile.Rhs)
            {
                rows[row - first].SetCoefficient(variables[column], value);
            }
        }
    }
}

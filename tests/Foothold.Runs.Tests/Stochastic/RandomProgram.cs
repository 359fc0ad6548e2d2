using Foothold.Core;
using Google.OrTools.LinearSolver;

namespace Foothold.Runs.Tests.Stochastic;

/// <summary>
/// Four first-stage and three second-stage whole variables in two random rows, small enough to enumerate.
/// The rows can leave a scenario with no response.
/// </summary>
internal sealed class RandomProgram : ITwoStageProgram
{
    private const int First = 4;
    private const int Second = 3;

    // By scenario: the objective and two rows, over both stages' variables and then a constant.
    private readonly double[][][] data;

    public RandomProgram(int seed, int most)
    {
        var random = new SplitMix(SplitMix.Derive(7, (ulong)seed));
        Maximize = seed % 2 == 0;
        FirstStage = [.. Enumerable.Range(0, First).Select(i => new FirstStageVariable($"x{i}", 0, most, true))];
        double[] odds = [.. Enumerable.Range(0, 2 + random.NextBelow(3)).Select(_ => 1.0 + random.NextBelow(4))];
        Probabilities = [.. odds.Select(odd => odd / odds.Sum())];
        data =
        [
            .. odds.Select(_ =>
                Enumerable
                    .Range(0, 3)
                    .Select(_ =>
                        Enumerable.Range(0, First + Second + 1).Select(_ => random.NextBelow(13) - 6.0).ToArray()
                    )
                    .ToArray()
            ),
        ];
    }

    public string Name => "random";

    public bool Maximize { get; }

    public IReadOnlyList<FirstStageVariable> FirstStage { get; }

    public IReadOnlyList<double> Probabilities { get; }

    public void AddFirstStage(Solver solver, IReadOnlyList<Variable> firstStage) =>
        solver.Add(firstStage.ToArray().Sum() <= 3);

    public LinearExpr AddScenario(int scenario, Solver solver, IReadOnlyList<Variable> firstStage)
    {
        Variable[] variables = [.. firstStage, .. solver.MakeBoolVarArray(Second)];
        LinearExpr[] sums =
        [
            .. data[scenario].Select(row => variables.Zip(row, (x, a) => a * x).ToArray().Sum() + row[^1]),
        ];
        solver.Add(sums[1] <= 0);
        solver.Add(sums[2] <= 0);
        return sums[0];
    }

    /// <summary>In the program's own sense; NaN if some scenario has no response.</summary>
    public double ValueOf(double[] x) =>
        x.Sum() > 3
            ? double.NaN
            : data.Zip(Probabilities, (rows, p) =>
                    p
                    * Best(
                        Grid(Second, 1)
                            .Select(y =>
                                rows.Select(row => x.Concat(y).Append(1).Zip(row, (a, b) => a * b).Sum()).ToArray()
                            )
                            .Where(sums => sums[1] <= 0 && sums[2] <= 0)
                            .Select(sums => sums[0])
                    )
                )
                .Sum();

    public double Optimum() => Best(Grid(First, (int)FirstStage[0].Upper).Select(ValueOf).Where(double.IsFinite));

    private static IEnumerable<double[]> Grid(int size, int most) =>
        size == 0
            ?
            [
                [],
            ]
            : Grid(size - 1, most)
                .SelectMany(rest => Enumerable.Range(0, most + 1).Select(value => rest.Append(value).ToArray()));

    private double Best(IEnumerable<double> values) =>
        Maximize ? values.DefaultIfEmpty(double.NaN).Max() : values.DefaultIfEmpty(double.NaN).Min();
}

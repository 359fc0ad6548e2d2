using Foothold.Core.Mip;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Tests.Mip;

public sealed class ScipTests
{
    [Fact]
    public void Pausing_ReportsEverBetterSolutionsWithValidBounds_AndEndsAtTheSameOptimum()
    {
        using var plain = Knapsacks(Scip.Create("SCIP"));
        using var paused = Knapsacks(Scip.Create("SCIP"));
        List<(double Value, double Bound)> reports = [];

        var optimum = Scip.Solve(plain, 0, Scip.Quick, CancellationToken.None).Bound;
        var outcome = Scip.SolveAndReport(
            paused,
            0,
            Scip.Quick,
            bound => reports.Add((paused.Objective().Value(), bound)),
            CancellationToken.None
        );

        Assert.Equal(optimum, outcome.Bound, 1e-6);
        Assert.Equal(optimum, paused.Objective().Value(), 1e-6);
        Assert.True(reports.Count >= 2);
        Assert.Equal(reports.OrderBy(report => report.Value), reports);
        Assert.All(reports, report => Assert.InRange(optimum, report.Value - 1e-6, report.Bound + 1e-6));
    }

    [Fact]
    public void SolverThatDoesNotReturn_IsLeftBehind_AndItsBestSolutionIsKept()
    {
        using var stop = new CancellationTokenSource();
        var release = new TaskCompletionSource();
        var latest = 0.0;

        var kept = Scip.Run(Hang, () => latest, Deadline.None, stop.Token);
        release.SetResult();

        Assert.True(kept > 0);

        double Hang(Solver solver)
        {
            Scip.SolveAndReport(
                Knapsacks(solver),
                0,
                "",
                _ =>
                {
                    latest = solver.Objective().Value();
                    if (latest > 0)
                    {
                        stop.Cancel();
                        release.Task.Wait(CancellationToken.None);
                    }
                },
                CancellationToken.None
            );
            return -1;
        }
    }

    private static Solver Knapsacks(Solver solver)
    {
        var random = new Random(1);
        var items = solver.MakeBoolVarArray(25);
        for (var row = 0; row < 4; row++)
        {
            FlowModel.AddRow(solver, items, items.Select(_ => (double)random.Next(10, 99)), 500);
        }

        Array.ForEach(items, item => solver.Objective().SetCoefficient(item, random.Next(10, 99)));
        solver.Objective().SetMaximization();
        return solver;
    }
}

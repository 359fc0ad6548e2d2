using System.Globalization;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Mip;

/// <summary>Runs OR-Tools' SCIP so that it stops when told, and so that its answers are read safely.</summary>
internal static class Scip
{
    /// <summary>Settings with less of the root work that only hard models repay.</summary>
    public const string Lean =
        "separating/maxroundsroot = 5\nseparating/maxrounds = 1\npresolving/maxrestarts = 0\n"
        + "propagating/probing/maxprerounds = 0\n";

    /// <summary><see cref="Lean"/>, and no diving or sub-MIP heuristics: for models that are small and many.</summary>
    public static readonly string Quick =
        Lean
        + string.Concat(
            (
                "alns rens rins crossover gins feaspump farkasdiving conflictdiving distributiondiving "
                + "fracdiving guideddiving linesearchdiving pscostdiving "
                + "veclendiving adaptivediving objpscostdiving rootsoldiving "
                + "locks clique vbounds intshifting lpface padm"
            )
                .Split(' ')
                .Select(name => Setting($"heuristics/{name}/freq", -1))
        );

    // Seconds. SCIP does not look up from presolving or a long LP at once.
    private const double LeastGrace = 0.7;

    // A pause with no better solution means that SCIP found several at once, or that its time is up.
    private const int MostPauses = 1000;

    /// <summary>
    /// Does some work with a fresh solver, on a thread that is left behind if it ignores <paramref name="stop"/>.
    /// </summary>
    /// <param name="work">Must copy its results out: variables point into memory that is freed afterwards.</param>
    /// <param name="abandoned">Gives the result if the work is left behind.</param>
    public static T Run<T>(Func<Solver, T> work, Func<T> abandoned, Deadline deadline, CancellationToken stop)
    {
        var done = new TaskCompletionSource<T>();
        var thread = new Thread(
            () =>
            {
                try
                {
                    using var solver = Create("SCIP");
                    done.SetResult(work(solver));
                }
                catch (Exception error)
                {
                    done.TrySetException(error);
                }
            },
            maxStackSize: 64 << 20
        )
        {
            IsBackground = true,
        };
        thread.Start();
        var finished = ((IAsyncResult)done.Task).AsyncWaitHandle;
        return WaitHandle.WaitAny([finished, stop.WaitHandle]) == 0 || finished.WaitOne(Grace())
            ? done.Task.GetAwaiter().GetResult()
            : abandoned();

        // A user who cancels should not wait as long as a time limit allows.
        TimeSpan Grace() =>
            TimeSpan.FromSeconds(
                Math.Max(LeastGrace, deadline.SecondsLeft() is < 0.1 and var left ? left + deadline.Grace : 0)
            );
    }

    public static Solver Create(string name) =>
        Solver.CreateSolver(name)
        ?? throw new InvalidOperationException($"This build of OR-Tools has no {name} solver.");

    /// <summary>
    /// An interruption cannot break into an LP, but SCIP's own time limit can. It falls just after the deadline, which
    /// so is seen first.
    /// </summary>
    public static string Until(Deadline deadline) =>
        Setting("limits/time", Math.Clamp(deadline.SecondsLeft() + 0.05, 0.05, 1e20));

    /// <summary>Solves a maximisation.</summary>
    /// <param name="settings">Further lines of SCIP parameters.</param>
    /// <returns>
    /// Whether a solution can be read, and a bound: infinity if there is none, minus infinity if the model is
    /// infeasible.
    /// </returns>
    public static (bool Solved, double Bound) Solve(
        Solver solver,
        double relativeGap,
        string settings,
        CancellationToken stop
    )
    {
        if (stop.IsCancellationRequested)
        {
            return (false, double.PositiveInfinity);
        }

        return Read(solver, SolveOnce(solver, relativeGap, settings, stop));
    }

    /// <summary>
    /// As <see cref="Solve"/>, but pauses at each better solution so that it can be copied out. It is then not lost if
    /// SCIP is left behind. OR-Tools for .NET has no callbacks, and goes on where it was if the model is unchanged.
    /// </summary>
    /// <param name="settings">With no limit but on time.</param>
    /// <param name="report">Called with the bound so far, while the solution can be read.</param>
    public static (bool Solved, double Bound) SolveAndReport(
        Solver solver,
        double relativeGap,
        string settings,
        Action<double> report,
        CancellationToken stop
    )
    {
        // This propagator fails when a solve goes on after a pause. It serves nonlinear models.
        settings += Setting("propagating/genvbounds/freq", -1);
        var best = double.NegativeInfinity;
        for (var solutions = 1; !stop.IsCancellationRequested; solutions++)
        {
            var status = SolveOnce(solver, relativeGap, settings + Setting("limits/bestsol", solutions), stop);
            var outcome = Read(solver, status);
            if (status != Solver.ResultStatus.FEASIBLE || stop.IsCancellationRequested)
            {
                return outcome;
            }

            if (solver.Objective().Value() > best)
            {
                best = solver.Objective().Value();
                report(outcome.Bound);
            }
            else if (solutions > MostPauses)
            {
                return Solve(solver, relativeGap, settings + Setting("limits/bestsol", -1), stop);
            }
        }

        return double.IsFinite(best) ? Read(solver, Solver.ResultStatus.FEASIBLE) : (false, double.PositiveInfinity);
    }

    public static string Setting(string name, double value) =>
        string.Create(CultureInfo.InvariantCulture, $"{name} = {value}\n");

    private static Solver.ResultStatus SolveOnce(
        Solver solver,
        double relativeGap,
        string settings,
        CancellationToken stop
    )
    {
        // Left to itself, SCIP takes over Ctrl-C for the whole process.
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE\n" + settings);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, relativeGap);

        // An interruption that comes before SCIP has begun is lost, so it is repeated.
        var timer = new Timer(_ => solver.InterruptSolve());
        try
        {
            using var registration = stop.Register(() => timer.Change(0, 50));
            return solver.Solve(parameters);
        }
        finally
        {
            timer.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private static (bool Solved, double Bound) Read(Solver solver, Solver.ResultStatus status)
    {
        // OPTIMAL only means within the gap, so the bound is never taken from the objective.
        return status switch
        {
            Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE => (
                true,
                solver.Objective().BestBound() is < 1e19 and var bound ? bound : double.PositiveInfinity
            ),
            Solver.ResultStatus.INFEASIBLE => (false, double.NegativeInfinity),
            _ => (false, double.PositiveInfinity),
        };
    }
}

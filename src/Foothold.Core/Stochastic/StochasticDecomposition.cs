using Foothold.Core.Decomposition;
using Foothold.Core.Mip;
using Google.OrTools.LinearSolver;

namespace Foothold.Core.Stochastic;

/// <summary>
/// What a program's first scenario shows of all of them. It only steers the method: no bound depends on it.
/// </summary>
/// <param name="Variables">In one scenario's model.</param>
internal sealed record ProgramShape(int Variables, bool BinaryFirstStage, bool ContinuousRecourse)
{
    /// <summary>Benders cuts are exact for continuous recourse, and binary points can be excluded one by one.</summary>
    public bool CanClose => BinaryFirstStage || ContinuousRecourse;

    public static ProgramShape Of(ITwoStageProgram program)
    {
        using var solver = Scip.Create("SCIP");
        _ = new ScenarioModel(solver, program, [0], new bool[program.FirstStage.Count], CancellationToken.None);

        // OR-Tools for .NET has no other way to ask which variables are integer.
        var continuous = !solver
            .ExportModelAsMpsFormat(fixed_format: false, obfuscated: true)
            .Contains("'INTORG'", StringComparison.Ordinal);
        return new ProgramShape(solver.NumVariables(), program.FirstStage.All(x => x.IsBinary), continuous);
    }
}

/// <summary>
/// Any two-stage program as the decomposition sees it, with SCIP for the subproblems (section 3.4 of the paper).
/// </summary>
internal sealed class StochasticDecomposition(
    ITwoStageProgram program,
    ProgramShape shape,
    int[][] clusters,
    SolveSettings settings
) : IDecomposable
{
    private const int SubproblemNodes = 20;
    private const int ReducedNodes = 20;

    // The size of the reduced MIP, which takes as many of the first scenarios as fit. It matters more when nothing
    // follows.
    private const int FewVariables = 1_000;
    private const int ManyVariables = 6_000;

    public int Dimension => program.FirstStage.Count;

    public IReadOnlyList<double> Weights { get; } =
    [.. clusters.Select(cluster => cluster.Sum(scenario => program.Probabilities[scenario]))];

    public bool FitsOneStep => false;

    public int StartParts => 1;

    public ICloser? Closer =>
        settings.Method switch
        {
            Method.Flat => new FlatCloser(Binaries, settings.Gap, SolveFlat),
            _ when shape.CanClose => new BendersCloser(program, shape.BinaryFirstStage, settings.Gap),
            _ => null,
        };

    private int[] Binaries => [.. Enumerable.Range(0, Dimension).Where(i => program.FirstStage[i].IsBinary)];

    public StartResult Start(int part, CancellationToken stop)
    {
        // Any one cluster's solution gives a run that is stopped early something to show.
        var flat = settings.Method == Method.Flat;
        var answer = flat ? SolveFlat([], stop) : Optimise(clusters[0], new Variant(0, Limited(SubproblemNodes)), stop);
        return new StartResult(
            [.. answer.Proposals.Select(proposal => proposal.Point)],
            flat ? answer.Bound : double.PositiveInfinity
        )
        {
            Found = flat ? answer.Proposals.FirstOrDefault() : null,
            IsUnfinished = flat && stop.IsCancellationRequested,
        };
    }

    public Answer Solve(Subproblem subproblem, CancellationToken stop)
    {
        var limits =
            settings.Method == Method.Paper
                ? Scip.Quick
                : Limited(SubproblemNodes * subproblem.Patience) + Scip.Setting("limits/absgap", subproblem.Accuracy);
        var whole = settings.IntegerPartition
            ? Clustering.WholeShare(Dimension, subproblem.Cluster, clusters.Length)
            : null;
        return Optimise(
            clusters[subproblem.Cluster],
            new Variant(0, limits) { Prices = subproblem.Multipliers, Whole = whole },
            stop
        );
    }

    public Extraction Extract(ClusterVotes votes, CancellationToken stop)
    {
        double? Verdict(double vote)
        {
            if (vote >= settings.Threshold - 1e-9)
            {
                return 1;
            }

            return vote <= 1 - settings.Threshold + 1e-9 ? 0 : null;
        }

        double?[] settled = [.. votes.Shares.Zip(program.FirstStage, (vote, x) => x.IsBinary ? Verdict(vote) : null)];
        var central = votes.Choices.OrderBy(choice =>
            choice.ToDense(Dimension).Zip(votes.Shares, (x, vote) => (x - vote) * (x - vote)).Sum()
        );
        List<Point> candidates =
        [
            Rounded(votes.Shares),
            .. central.Take(1).Select(choice => Rounded(choice.ToDense(Dimension))),
        ];

        // The reduced MIP costs several iterations, and the votes change ever more slowly.
        if (settings.Method == Method.Paper || int.IsPow2(votes.Iteration))
        {
            var room = (shape.CanClose && settings.Close ? FewVariables : ManyVariables) / shape.Variables;
            int[] scenarios = [.. Enumerable.Range(0, Math.Clamp(room, 1, program.Probabilities.Count))];
            candidates.AddRange(
                Optimise(scenarios, new Variant(settings.Gap / 4, Limited(ReducedNodes)) { Settled = settled }, stop)
                    .Proposals.Select(proposal => proposal.Point)
            );
        }

        return new Extraction(
            [.. candidates.Where(candidate => candidate != votes.Best?.Point)],
            settled.Count(value => value is null)
        );
    }

    public double[] Evaluate(int cluster, IReadOnlyList<Point> candidates, CancellationToken stop)
    {
        var totals = new double[candidates.Count];
        foreach (var scenario in clusters[cluster])
        {
            foreach (var (i, value) in new Recourse(program, scenario).Values(candidates, stop).Index())
            {
                totals[i] += double.IsNaN(value) ? double.NegativeInfinity : program.Probabilities[scenario] * value;
            }
        }

        return totals;
    }

    public double Sharpen(double bound) => bound;

    private static string Limited(double nodes) => Scip.Lean + Scip.Setting("limits/stallnodes", Math.Round(nodes));

    private Answer SolveFlat(Dictionary<int, bool> fixings, CancellationToken stop)
    {
        var settled = new double?[Dimension];
        foreach (var (variable, isOne) in fixings)
        {
            settled[variable] = isOne ? 1 : 0;
        }

        var variant = new Variant(settings.Gap, "") { Settled = settled, IsLong = true };
        return Optimise([.. Enumerable.Range(0, program.Probabilities.Count)], variant, stop);
    }

    private Point Rounded(double[] point) =>
        Point.Of([
            .. point.Zip(program.FirstStage, (value, x) =>
                x.IsInteger
                    ? Math.Clamp(Math.Round(value), Math.Ceiling(x.Lower), Math.Floor(x.Upper))
                    : Math.Clamp(value, x.Lower, x.Upper)
            ),
        ]);

    private Answer Optimise(int[] scenarios, Variant variant, CancellationToken stop)
    {
        var latest = new Answer(double.PositiveInfinity, []);
        return Scip.Run(Solve, () => latest, settings.Deadline, stop);

        Answer Solve(Solver solver)
        {
            var model = new ScenarioModel(solver, program, scenarios, variant.Whole, stop);
            var objective = solver.Objective();
            var prices = variant.Prices ?? new double[Dimension];
            foreach (var (i, variable) in model.FirstStage.Index())
            {
                objective.SetCoefficient(variable, objective.GetCoefficient(variable) - prices[i]);
                if (variant.Settled?[i] is { } value)
                {
                    variable.SetBounds(value, value);
                }
            }

            var limits = variant.Limits + Scip.Until(settings.Deadline);
            var (solved, bound) = variant.IsLong
                ? Scip.SolveAndReport(solver, variant.Gap, limits, soFar => latest = Read(soFar), stop)
                : Scip.Solve(solver, variant.Gap, limits, stop);
            if (solved)
            {
                return Read(bound);
            }

            if (!double.IsNegativeInfinity(bound) || variant is { Settled: not null, IsLong: false })
            {
                return latest.Proposals.Length > 0 ? latest : new Answer(bound, []);
            }

            // OR-Tools reports "infeasible or unbounded" as infeasible. With no objective it can only be the first.
            objective.Clear();
            var isInfeasible = double.IsNegativeInfinity(Scip.Solve(solver, 1, "", stop).Bound);
            return new Answer(isInfeasible ? bound : double.PositiveInfinity, []);

            Answer Read(double proven)
            {
                var point = model.Read();
                return new Answer(proven, [new Proposal(point, objective.Value() + point.Dot(prices))]);
            }
        }
    }

    private sealed record Variant(double Gap, string Limits)
    {
        public double[]? Prices { get; init; }

        public bool[]? Whole { get; init; }

        public double?[]? Settled { get; init; }

        /// <summary>It may use all the time that there is, and its answer is the whole program's.</summary>
        public bool IsLong { get; init; }
    }
}

using Foothold.Core.Decomposition;

namespace Foothold.Core.Stochastic;

/// <summary>
/// Closes a generic program's gap by the L-shaped method (Van Slyke and Wets 1969). LP relaxations screen each point,
/// and only those that could still win are solved exactly. A binary point is then excluded (as in Ahmed 2013), so
/// that integer recourse cannot leave a gap.
/// </summary>
internal sealed class BendersCloser(ITwoStageProgram program, bool binary, double gap) : ICloser
{
    private const int MostParts = 16;
    private const int MostSolved = 4;

    public Slice Begin(SolveState state, CancellationToken stop)
    {
        var parts = Math.Min(MostParts, program.Probabilities.Count);
        var empty = new BendersState(
            [.. Enumerable.Repeat(Array.Empty<Plane>(), parts)],
            [],
            [],
            [],
            double.NegativeInfinity,
            state.Best is { } best ? [best.Point] : [],
            []
        );
        return new Slice(empty.ToBytes(), parts, state.Bound, null);
    }

    public SlicePart Work(SolveState state, int part, CancellationToken stop)
    {
        var benders = BendersState.FromBytes(state.CloserState ?? []);

        // The first slice also finds each scenario's best, which keeps the master bounded.
        Point?[] points = state.Slices == 0 ? [null, .. benders.ToRelax] : [.. benders.ToRelax];
        Plane?[] cuts = [.. points.Select(_ => new Plane(0, new double[program.FirstStage.Count]))];
        var fences = new List<Plane>();
        var infeasible = new SortedSet<int>();
        var totals = new double[benders.ToSolve.Length];
        for (var scenario = part; scenario < program.Probabilities.Count; scenario += state.Parts)
        {
            if (stop.IsCancellationRequested)
            {
                return new SlicePart(
                    new BendersReport([], [], [], [.. totals.Select(_ => double.NaN)]).ToBytes(),
                    null
                );
            }

            var recourse = new Recourse(program, scenario);
            var weight = program.Probabilities[scenario] / program.Probabilities.Sum();
            foreach (var (i, (cut, hopeless)) in (points.Length == 0 ? [] : recourse.Relax(points, stop)).Index())
            {
                cuts[i] = cut is null ? null : cuts[i]?.Plus(cut, weight);
                if (hopeless && points[i] is null)
                {
                    // No point at all has a response, so fence them all off.
                    fences.Add(new Plane(-1, new double[program.FirstStage.Count]));
                }
                else if (
                    hopeless
                    && points[i] is { } point
                    && infeasible.Add(Array.IndexOf(benders.ToRelax, point))
                    && recourse.Separate(point, stop) is { } fence
                )
                {
                    fences.Add(fence);
                }
            }

            foreach (var (i, value) in recourse.Values(benders.ToSolve, stop).Index())
            {
                totals[i] += weight * value;
            }
        }

        return new SlicePart(
            new BendersReport([.. cuts.OfType<Plane>()], [.. fences], [.. infeasible], totals).ToBytes(),
            null
        );
    }

    public Slice Gather(SolveState state, IReadOnlyList<SlicePart?> parts, CancellationToken stop)
    {
        var benders = BendersState.FromBytes(state.CloserState ?? []);
        BendersReport[] reports =
        [
            .. parts.OfType<SlicePart>().Select(part => BendersReport.FromBytes(part.CloserState)),
        ];
        if (reports.Length < parts.Count)
        {
            return new Slice([], 0, state.Bound, null);
        }

        Proposal[] solved =
        [
            .. benders.ToSolve.Select((point, i) => new Proposal(point, reports.Sum(report => report.Totals[i]))),
        ];
        var best = solved
            .Append(state.Best)
            .OfType<Proposal>()
            .Where(proposal => double.IsFinite(proposal.Value))
            .MaxBy(proposal => proposal.Value);
        var cutoff = best is null ? double.NegativeInfinity : new Tolerance(gap).Above(best.Value);
        benders = Learn(benders, reports, solved, best, cutoff);

        // Exact solves are dear, so they wait until no unseen point promises more, or nothing feasible is known yet.
        var (unseen, points) = BendersMaster.Solve(program, benders, binary, cutoff, stop);
        var due = benders.Waiting.Where(
            (waiting, i) =>
                waiting.Value >= unseen || points.Length == 0 || (i == 0 && (!binary || state.Slices % 4 == 0))
        );
        benders = benders with
        {
            ToRelax = points,
            ToSolve = [.. due.Take(MostSolved).Select(waiting => waiting.Point)],
        };
        var bound = benders.Waiting.Select(waiting => waiting.Value).Append(benders.Settled).Append(unseen).Max();
        return new Slice(benders.ToBytes(), points.Length + benders.ToSolve.Length == 0 ? 0 : parts.Count, bound, best);
    }

    private static BendersState Learn(
        BendersState benders,
        BendersReport[] reports,
        Proposal[] solved,
        Proposal? best,
        double cutoff
    )
    {
        benders = benders with
        {
            Cuts = [.. benders.Cuts.Zip(reports, (cuts, report) => cuts.Concat(report.Cuts).ToArray())],
            Fences = [.. benders.Fences, .. reports.SelectMany(report => report.Fences)],
            Seen = [.. benders.Seen, .. benders.ToRelax],
        };
        var feasible = benders.ToRelax.Where((_, i) => !reports.Any(report => report.Infeasible.Contains(i)));
        var open = benders
            .Waiting.Concat(feasible.Select(point => new Proposal(point, benders.Allows(point))))
            .Where(waiting =>
                waiting.Point != best?.Point
                && !solved.Any(done => done.Point == waiting.Point && !double.IsNaN(done.Value))
            )
            .ToLookup(waiting => waiting.Value > cutoff && !benders.ToSolve.Contains(waiting.Point));

        // A point that could not be solved is not tried again, but its bound stands.
        return benders with
        {
            Waiting = [.. open[true].OrderByDescending(waiting => waiting.Value)],
            Settled = open[false].Select(waiting => waiting.Value).Append(benders.Settled).Max(),
        };
    }
}

namespace Foothold.Core.Decomposition;

/// <summary>
/// One iteration of the paper: each cluster solves its subproblem, and the fan-in sums the bounds, averages the
/// y-vectors and extracts the primal. The multipliers move once that is valued.
/// </summary>
internal sealed class IteratePhase(SolveControl control) : SolvePhase<Answer>(Phase.Iterate)
{
    protected override Answer Work(SolveState state, int part, CancellationToken stop)
    {
        var dual = DualOf(state);
        var subproblem = new Subproblem(
            part,
            state.Iterations + 1,
            dual.Multipliers[part],
            Accuracy(state),
            dual.Patience,
            state.Best?.Point
        );
        return control.Decomposition.Solve(subproblem, stop);
    }

    protected override SolveState Gather(SolveState state, Answer?[] parts, CancellationToken stop)
    {
        Answer[] answers = [.. parts.OfType<Answer>()];
        if (answers.Length < state.Parts)
        {
            return state;
        }

        var weights = control.Decomposition.Weights;
        var dual = DualOf(state).With(answers, weights);
        state = control.Improve(state, null, dual.Latest) with { Dual = dual, Iterations = state.Iterations + 1 };

        Point[] choices =
        [
            .. answers.SelectMany(answer => answer.Proposals.Take(1)).Select(proposal => proposal.Point),
        ];
        var votes = new ClusterVotes(state.Iterations, DualState.Mean(dual.Votes(), weights), choices, state.Best);
        var extraction = control.Decomposition.Extract(votes, stop);
        state = control
            .Log(state, "iterate")
            .AmendLastRow(row =>
                row with
                {
                    DualBound = double.IsFinite(dual.Latest) ? dual.Latest : null,
                    Undecided = extraction.Undecided,
                }
            );
        return control.Value(state, extraction.Candidates, stop);
    }

    private static DualState DualOf(SolveState state) =>
        state.Dual ?? throw new InvalidDataException("An iteration's state holds no multipliers.");

    // Loose while the gap is wide or the target is, since a subproblem's last digits then change nothing.
    private double Accuracy(SolveState state)
    {
        var scale = Math.Abs(state.Best?.Value ?? 0);
        return scale * Math.Max(0.3 * control.Settings.Gap, 0.1 * Math.Min(state.Gap() ?? 1, 0.03));
    }
}

using System.Text.Json;

namespace Foothold.Core.Decomposition;

/// <summary>
/// A solve on stored samples: start, iterate, close. It keeps no state. A host runs the <see cref="SolveState.Parts"/>
/// of a round wherever it likes with <see cref="Work"/>, then hands their results to <see cref="Gather"/>.
/// </summary>
internal sealed class SolveLoop
{
    private readonly SolveControl control;
    private readonly ISolvePhase[] phases;

    /// <param name="clock">Seconds since the run began. Only recorded; no decision depends on it.</param>
    public SolveLoop(IDecomposable decomposition, SolveSettings settings, Func<double> clock)
    {
        control = new SolveControl(decomposition, settings, clock);
        phases =
        [
            new StartPhase(control),
            new IteratePhase(control),
            new EvaluatePhase(control),
            new ClosePhase(control),
        ];
    }

    /// <param name="fallback">What to answer if the solve is stopped at once.</param>
    public SolveState Begin(Proposal? fallback, double bound) =>
        new(Phase.Start, control.Decomposition.StartParts, fallback, bound)
        {
            History = [],
            BestFoundAt = control.Seconds(),
        };

    /// <returns>Null if it was stopped before it began.</returns>
    public JsonElement? Work(SolveState state, int part, CancellationToken stop) =>
        stop.IsCancellationRequested ? null : PhaseOf(state).Work(state, part, stop);

    /// <param name="sliceEnd">Ends this call's work, and not the solve. Strikes no later than the stop.</param>
    /// <returns>
    /// A state that is done if <paramref name="stop"/> has struck, by the time limit unless it reached its gap.
    /// </returns>
    public SolveState Gather(
        SolveState state,
        IReadOnlyList<JsonElement?> parts,
        CancellationToken sliceEnd,
        CancellationToken stop
    )
    {
        var next = PhaseOf(state).Gather(state, parts, sliceEnd);
        if (!stop.IsCancellationRequested || next.StopReason == StopReasons.Gap)
        {
            return next;
        }

        return next.Finish(StoppingRules.GapReached(next, control.Settings) ? StopReasons.Gap : StopReasons.TimeLimit);
    }

    private ISolvePhase PhaseOf(SolveState state) =>
        Array.Find(phases, phase => phase.Phase == state.Phase)
        ?? throw new InvalidOperationException($"There is no work in phase {state.Phase}.");
}

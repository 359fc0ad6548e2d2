namespace Foothold.Core.Decomposition;

/// <summary>When to stop, judged from the history alone.</summary>
internal static class StoppingRules
{
    // About as many as the paper's runs took.
    private const int PaperIterations = 120;

    // With nothing to hand over to, iterations end when this many together take less than a hundredth off the gap.
    private const int StaleIterations = 12;

    public static bool GapReached(SolveState state, SolveSettings settings) =>
        state.Gap() <= settings.Gap + Tolerance.Negligible;

    /// <summary>Why no further iteration should run, or null if one should.</summary>
    public static string? EndOfIterations(IReadOnlyList<IterationRecord> history, SolveSettings settings, bool canClose)
    {
        if (
            history[^1].Iteration
            >= (settings.MaxIterations ?? (settings.Method == Method.Paper ? PaperIterations : int.MaxValue))
        )
        {
            return StopReasons.IterationLimit;
        }

        if (canClose)
        {
            // Closing is quick, so an iteration pays only if it halves what separates the gap from its target.
            return
                history is [.., { Gap: { } before }, { Gap: { } after }]
                && after - settings.Gap < (before - settings.Gap) / 2
                ? null
                : StopReasons.Stalled;
        }

        var unbounded = settings.MaxIterations is null && settings.Method != Method.Paper;
        return
            unbounded
            && history.Count > StaleIterations
            && !(history[^1].Gap < 0.99 * (history[^(StaleIterations + 1)].Gap ?? double.MaxValue))
            ? StopReasons.Stalled
            : null;
    }
}

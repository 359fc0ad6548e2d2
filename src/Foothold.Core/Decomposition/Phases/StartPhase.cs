namespace Foothold.Core.Decomposition;

/// <summary>Finds first candidates, a first bound, and the multipliers to iterate from.</summary>
internal sealed class StartPhase(SolveControl control) : SolvePhase<StartResult>(Phase.Start)
{
    protected override StartResult Work(SolveState state, int part, CancellationToken stop) =>
        control.Decomposition.Start(part, stop);

    protected override SolveState Gather(SolveState state, StartResult?[] parts, CancellationToken stop)
    {
        StartResult[] starts = [.. parts.OfType<StartResult>()];
        foreach (var start in starts)
        {
            state = control.Improve(state, start.Found, start.Bound);
        }

        state = state with
        {
            Baseline = Array.Find(starts, start => start.Baseline is not null)?.Baseline ?? state.Baseline,
            IsSliced = starts.Any(start => start.IsUnfinished),
            Dual = control.Settings.Method is Method.Dd or Method.Paper ? FirstDual(starts) : null,
        };
        return control.Value(control.Log(state, "start"), starts.SelectMany(start => start.Candidates), stop);
    }

    private DualState FirstDual(StartResult[] starts)
    {
        var weights = control.Decomposition.Weights;
        var given = Array.Find(starts, start => start.Multipliers is not null)?.Multipliers;
        return DualState.Starting(
            given ?? [.. weights.Select(_ => new double[control.Decomposition.Dimension])],
            weights
        );
    }
}

namespace Foothold.Core.Decomposition;

/// <summary>One slice of the search that closes the gap which the iterations leave.</summary>
internal sealed class ClosePhase(SolveControl control) : SolvePhase<SlicePart>(Phase.Close)
{
    private ICloser CloserOf(SolveState state) =>
        control.CloserOf(state) ?? throw new InvalidOperationException("This solve has no way to close its gap.");

    protected override SlicePart Work(SolveState state, int part, CancellationToken stop) =>
        CloserOf(state).Work(state, part, stop);

    protected override SolveState Gather(SolveState state, SlicePart?[] parts, CancellationToken stop) =>
        control.AfterSlice(state with { Slices = state.Slices + 1 }, CloserOf(state).Gather(state, parts, stop));
}

namespace Foothold.Core.Decomposition;

/// <summary>Values the candidates cluster by cluster, where no one step may hold all samples.</summary>
internal sealed class EvaluatePhase(SolveControl control) : SolvePhase<double[]>(Phase.Evaluate)
{
    protected override double[] Work(SolveState state, int part, CancellationToken stop) =>
        control.Decomposition.Evaluate(part, state.Candidates ?? [], stop);

    protected override SolveState Gather(SolveState state, double[]?[] parts, CancellationToken stop) =>
        control.Decide(control.Absorb(state, state.Candidates ?? [], [.. parts.OfType<double[]>()]), stop);
}

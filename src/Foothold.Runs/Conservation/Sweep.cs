using Foothold.Core.Decomposition;

namespace Foothold.Runs.Conservation;

internal static class Sweep
{
    /// <summary>A smaller budget's plan serves every larger one, and a larger budget's bound holds for every smaller one.</summary>
    /// <param name="solves">From the largest budget down.</param>
    /// <param name="sharesPlans">False where the plans were not chosen by their training values.</param>
    public static SolveState[] Reconcile(IReadOnlyList<SolveState> solves, bool sharesPlans)
    {
        var shared = solves.ToArray();
        for (var i = shared.Length - 2; sharesPlans && i >= 0; i--)
        {
            if (shared[i + 1] is { Best: { } cheaper } smaller && cheaper.Value > shared[i].Best?.Value)
            {
                shared[i] = shared[i] with { Best = cheaper, BestFoundAt = smaller.BestFoundAt, Bound = Math.Max(shared[i].Bound, cheaper.Value) };
            }
        }

        for (var i = 1; i < shared.Length; i++)
        {
            shared[i] = shared[i].Improve(null, shared[i - 1].Bound, 0);
        }

        return shared;
    }
}

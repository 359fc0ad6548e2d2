using Foothold.Core.Decomposition;

namespace Foothold.Runs.Conservation;

internal static class Sweep
{
    /// <summary>A smaller budget's plan serves every larger one, and a larger budget's bound holds for every smaller one.</summary>
    /// <param name="solves">From the largest budget down.</param>
    public static SolveState[] Reconcile(IReadOnlyList<SolveState> solves)
    {
        var shared = solves.ToArray();
        for (var i = shared.Length - 2; i >= 0; i--)
        {
            shared[i] = shared[i].Improve(shared[i + 1].Best, shared[i].Bound, shared[i + 1].BestFoundAt);
        }

        for (var i = 1; i < shared.Length; i++)
        {
            shared[i] = shared[i].Improve(null, shared[i - 1].Bound, 0);
        }

        return shared;
    }
}

using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>The plans that a solve on cascades gets from outside.</summary>
/// <param name="Earlier">The best of an earlier search, to go on from.</param>
/// <param name="Greedy">Makes the plan that the result is compared with.</param>
internal sealed record StartingPlans(int[]? Earlier, Func<CancellationToken, GreedyPlan> Greedy)
{
    /// <summary>False if the greedy plan is known already, or if nothing will be compared with it.</summary>
    public bool NeedsBaseline { get; init; } = true;
}

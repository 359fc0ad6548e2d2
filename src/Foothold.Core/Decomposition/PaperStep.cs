namespace Foothold.Core.Decomposition;

/// <summary>Update (18) with step size (22) of Kumar, Wu and Zilberstein (2012).</summary>
internal static class PaperStep
{
    /// <param name="target">The best value so far.</param>
    /// <returns>Null if the multipliers cannot move.</returns>
    public static DualState? Take(DualState dual, IReadOnlyList<double> weights, double target)
    {
        // The paper's multipliers are ours divided by the number of samples, which turns its sum into this mean.
        var votes = dual.Votes();
        var squares = DualState.Mean(votes.Select(vote => vote.Sum(y => y * y)), weights);
        var step = (dual.Latest - target) / squares;
        return double.IsFinite(step) && step > 0 && votes.Any(vote => !vote.SequenceEqual(votes[0]))
            ? dual with
            {
                Multipliers = DualState.Moved(dual.Multipliers, votes, step, weights),
                Step = step,
                Bundles = [.. dual.Bundles.Select(_ => Array.Empty<Proposal>())],
            }
            : null;
    }
}
